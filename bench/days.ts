// Day folders with full-size market data. Each generated file is kept for the next run.
import { cpSync, existsSync, mkdirSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DATE, type Form, writeTicks, zipOf } from './generate.js';
import { DATA } from './install.js';

export interface Day {
  readonly folder: string;
  readonly file: string;
}

/** The first sample day, with a generated file in place of its own trades or books. */
async function dayWith(input: string, form: string, name: string, write: (path: string) => unknown): Promise<Day> {
  const folder = join(DATA, input, form.replace(/\W+/g, '-'), DATE);
  const file = join(folder, name);
  if (!existsSync(file)) {
    console.log(`Writing ${file}`);
    mkdirSync(folder, { recursive: true });
    await write(`${folder}.partial`);
    renameSync(`${folder}.partial`, file);
  }
  const replaced = input === 'books' ? ['books.csv', 'instruments.csv'] : ['trades.csv'];
  for (const each of readdirSync(join('samples', DATE)).filter((sample) => !replaced.includes(sample)))
    cpSync(join('samples', DATE, each), join(folder, each));
  return { folder, file };
}

export async function tickDays(): Promise<Record<'plain' | 'zip', Day>> {
  const plain = await dayWith('ticks', 'plain', 'ticks.txt', writeTicks);
  return { plain, zip: await dayWith('ticks', 'zip', 'ticks.zip', (path) => zipOf(plain.file, path)) };
}

export async function daysInForms<Row>(
  input: 'trades' | 'books',
  forms: Readonly<Record<string, Form<Row>>>,
  write: (path: string, form: Form<Row>) => void,
): Promise<Record<string, Day>> {
  const days: Record<string, Day> = {};
  for (const [name, form] of Object.entries(forms)) {
    days[name] = await dayWith(input, name, form.file, (path) => write(path, form));
    if (form.layout)
      writeFileSync(
        join(days[name].folder, 'layouts.yaml'),
        JSON.stringify([{ files: form.file, ...form.layout }]),
      );
  }
  return days;
}
