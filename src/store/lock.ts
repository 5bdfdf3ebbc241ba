import { randomBytes, randomInt } from 'node:crypto';
import { mkdir, readdir, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { isAlive } from './atomic.js';

const HERE = `lock-${hostname().replace(/\W/g, '_')}-`;
const HEARTBEAT_MS = 20_000;
/** After this long without a heartbeat, the holder was on another machine, or its number has been reused. */
const SILENT_MS = 5 * 60_000;

const ownTickets = new Set<string>();

async function isHeld(folder: string, ticket: string): Promise<boolean> {
  const pid = ticket.startsWith(HERE) ? Number.parseInt(ticket.slice(HERE.length)) : undefined;
  // In a container every run has the same number.
  if (pid === process.pid) return ownTickets.has(ticket);
  const status = await stat(join(folder, ticket)).catch(() => undefined);
  return status !== undefined && Date.now() - status.mtimeMs < SILENT_MS && (pid === undefined || isAlive(pid));
}

/** Each contender shows its ticket and then looks for others, so two may both step back but never both go on. */
async function tryTicket(folder: string, ticket: string): Promise<boolean> {
  await writeFile(join(folder, ticket), '');
  for (const other of (await readdir(folder)).filter((name) => name.startsWith('lock-') && name !== ticket)) {
    if (await isHeld(folder, other)) {
      await rm(join(folder, ticket), { force: true });
      return false;
    }
    await rm(join(folder, other), { force: true });
  }
  return true;
}

/** Does the work while no other holder of the folder's lock does. A killed holder holds nothing. Nothing if the wait ran out. */
export async function withLock<T>(folder: string, waitMs: number, work: () => Promise<T>): Promise<T | undefined> {
  await mkdir(folder, { recursive: true });
  const ticket = `${HERE}${process.pid}-${randomBytes(4).toString('hex')}`;
  const until = Date.now() + waitMs;
  const beat = (): void => void utimes(join(folder, ticket), new Date(), new Date()).catch(() => {});
  const heartbeat = setInterval(beat, HEARTBEAT_MS).unref();
  ownTickets.add(ticket);
  try {
    while (!(await tryTicket(folder, ticket))) {
      if (Date.now() >= until) return undefined;
      await pause(randomInt(50, 400));
    }
    return await work();
  } finally {
    clearInterval(heartbeat);
    await rm(join(folder, ticket), { force: true });
    ownTickets.delete(ticket);
  }
}
