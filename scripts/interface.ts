// Lists what scripts and programs may rely on in a built checkout, one fact a line:
// tsx scripts/interface.ts <checkout> > test/fixtures/interface-<version>.txt
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import ts from 'typescript';

const root = resolve(process.argv[2] ?? '.');
const cwd = mkdtempSync(join(tmpdir(), 'b3-settle-interface-'));
const b3 = (...args: string[]): string =>
  spawnSync(process.execPath, [join(root, 'bin/b3-settle.js'), ...args], { cwd, encoding: 'utf8' }).stdout;
const sample = (name: string): string => join(root, 'samples', name);

function commands(path: string[]): string[] {
  const help = b3(...path, '--help');
  const name = path.join(' ') || 'b3-settle';
  const operands = /^Usage: .*\[options\](.*)/.exec(help)?.[1]?.trim() ?? '';
  const flags = [...help.matchAll(/^ {2}(?:-\w, )?(--[a-z-]+(?: <[^>]+>)?)((?:.|\n {6})*)/gm)].flatMap(
    ([, flag = '', about = '']) => {
      const takes = `flag ${name} ${flag.replace(/<.*?(\.\.\.)?>/, '<value$1>')}`;
      const [choices = '', usual] = [
        /choices:([^)]*?)(default|\))/.exec(about)?.[1],
        /default:\s+"(.*?)"/.exec(about)?.[1],
      ];
      return [
        takes,
        ...(choices.match(/\w+/g) ?? []).map((choice) => `${takes} = ${choice}`),
        ...(usual ? [`${takes} defaults to ${usual}`] : []),
      ];
    },
  );
  const inner = [
    ...help.replace(/\nArguments:\n[^]*?\n\n/, '').matchAll(/^ {2}(?!help)([a-z]+)(?: \[| <| {2})/gm),
  ];
  return [
    `command ${name} ${operands}`.trim(),
    ...flags,
    ...inner.flatMap(([, each = '']) => commands([...path, each])),
  ];
}

/** By position, since a script may cut by it. */
function columns(): string[] {
  const day = ['--date', '2025-05-28'];
  const prices = 'out/2025-05-28/latest/settlements.csv';
  const file = (name: string, text: string): string => (writeFileSync(join(cwd, name), text), name);
  const read = (name: string): string => readFileSync(join(cwd, name), 'utf8');
  b3('run', sample('2025-05-28'));
  b3('reconcile', ...day, '--published', prices);
  const next = ['--date', '2025-05-29', '--prior', prices];
  const series = file(
    'series.csv',
    'ticker,contract,type,strike,expiry,volatility\nX,DOL,call,5700,2025-07-01,15\n',
  );
  const tunnels = (name: string): string => sample(join('tunnels', name));
  const tables = {
    settlements: read(prices),
    positions: read('out/2025-05-28/latest/positions.csv'),
    reconciliation: read('out/reconciliation.csv'),
    options: b3('options', ...day, '--prices', prices, '--series', series),
    'tunnels-futures': b3('tunnels', 'futures', ...next),
    'tunnels-session': b3('tunnels', 'futures', ...next, '--events', file('events.csv', 'time,ticker,last\n')),
    'tunnels-options': b3(
      'tunnels',
      'options',
      ...next,
      '--series',
      series,
      '--shocks',
      tunnels('shocks.csv'),
      '--underlyings',
      tunnels('underlyings.csv'),
    ),
    'tunnels-forward': b3(
      'tunnels',
      'forward',
      ...next,
      '--events',
      file('forward.csv', 'ticker,event,price\nX,trade,1\n'),
    ),
  };
  return Object.entries(tables).flatMap(([name, csv]) =>
    (csv.split('\n')[0] ?? '').split(',').map((column, i) => `column ${name} ${i + 1} ${column}`),
  );
}

function codes(): string[] {
  const source = readdirSync(join(root, 'src'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => readFileSync(join(root, 'src', name), 'utf8'))
    .join('\n');
  const exits = /EXIT = \{([^}]*)/.exec(source)?.[1]?.match(/\w+: \d/g) ?? [];
  return [
    ...exits.map((exit) => `exit ${exit}`),
    ...[...source.matchAll(/(?:(?:warn|error)\(\s*|code: )'([a-z-]+)'/g)].map(([, code]) => `log ${code}`),
  ];
}

/** Each export, down to the members of its unions. An option that a caller must give is marked `required`. */
function library(): string[] {
  const entry = join(root, 'dist/index.d.ts');
  const program = ts.createProgram([entry], {
    strict: true,
    skipLibCheck: true,
    module: ts.ModuleKind.NodeNext,
    types: [],
  });
  const checker = program.getTypeChecker();
  const walk = (path: string, type: ts.Type, isGiven: boolean): string[] => {
    if (type.isUnion()) return type.types.flatMap((member) => walk(path, member, isGiven));
    if (type.flags & ts.TypeFlags.Undefined) return [];
    if ((!(type.flags & ts.TypeFlags.Object) && !type.isIntersection()) || type.symbol?.name === 'Uint8Array')
      return [`${path}: ${checker.typeToString(type)}`];
    const [inner] =
      checker.isArrayType(type) || type.symbol?.name === 'Promise'
        ? checker.getTypeArguments(type as ts.TypeReference)
        : [];
    if (inner) return walk(`${path}<${type.symbol.name.replace('Readonly', '')}>`, inner, isGiven);
    const [call, indexed] = [type.getCallSignatures()[0], type.getStringIndexType()];
    return [
      ...(call?.parameters.flatMap((each, i) => walk(`${path}(${i})`, checker.getTypeOfSymbol(each), !isGiven)) ??
        []),
      ...(call ? walk(`${path}()`, call.getReturnType(), isGiven) : []),
      ...(indexed ? walk(`${path}[]`, indexed, isGiven) : []),
      ...type.getProperties().flatMap((property) => {
        const [name, isOptional] = [`${path}.${property.name}`, property.flags & ts.SymbolFlags.Optional];
        const presence = isOptional ? [] : [`${name} ${isGiven ? 'required' : 'always'}`];
        return [...presence, ...walk(name, checker.getTypeOfSymbol(property), isGiven)];
      }),
    ];
  };
  return checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)!)!)
    .flatMap((name) => {
      const symbol = checker.getAliasedSymbol(name);
      const type =
        symbol.flags & ts.SymbolFlags.Function
          ? checker.getTypeOfSymbol(symbol)
          : checker.getDeclaredTypeOfSymbol(symbol);
      // A named type is walked where a function uses it.
      return [
        `export ${name.name}`,
        ...(symbol.flags & ts.SymbolFlags.Value ? walk(`type ${name.name}`, type, false) : []),
      ];
    });
}

console.log([...new Set([...commands([]), ...columns(), ...codes(), ...library()])].sort().join('\n'));
rmSync(cwd, { recursive: true });
