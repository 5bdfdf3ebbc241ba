// docs/architecture.md gives the reason for each rule.

/** Each imports only from those before it. */
const LAYERS = [
  'base',
  'calendar',
  'instruments',
  'rules',
  'day',
  'curves',
  'pricing/engine',
  'pricing/steps',
  'pricing/contracts',
  'pricing/adjustments',
  'pricing',
  'reconcile',
  'calibrate',
  'options',
  'tunnels',
  'host',
  'inputs',
  'assembly',
  'outputs',
  'store',
  'sources',
  'desk',
  'nightly',
  'commands',
  'cli',
];
const pathOf = (layer) => (layer === 'pricing' ? '^src/pricing/[^/]+$' : `^src/${layer}/`);
const ENDS = LAYERS.slice(LAYERS.indexOf('host')).map(pathOf);
const NETWORK = ['^(node:)?(https?|http2|net|tls|dgram|dns)(/|$)', '(^|/)undici(/|$)'];

const rule = (name, from, to) => ({ name, severity: 'error', from, to });

export default {
  forbidden: [
    rule('no-cycle', {}, { circular: true }),
    rule('unresolved', {}, { couldNotResolve: true }),
    ...LAYERS.map((layer, i) =>
      rule('wrong-way', { path: pathOf(layer) }, { path: [...LAYERS.slice(i + 1).map(pathOf), '^src/index'] }),
    ),
    // Every module imports something or is imported, so one of these two sees it.
    rule('in-no-layer', { path: '^src/', pathNot: [...LAYERS.map(pathOf), '^src/index.ts$'] }, {}),
    rule('in-no-layer', {}, { path: '^src/', pathNot: LAYERS.map(pathOf) }),
    rule('reader-knows-no-pricing', { path: '^src/inputs/' }, { path: '^src/(pricing|reconcile|calibrate)/' }),
    rule('machine-only-at-the-ends', { path: '^src/', pathNot: ENDS }, { dependencyTypes: ['core'] }),
    rule(
      'opens-no-path',
      { path: '^src/(inputs/|assembly/|nightly/plan)' },
      { path: '^(node:)?fs(/|$)|^src/host/(folders|hash)' },
    ),
    rule(
      'command-imports-command',
      { path: '^src/commands/([^/.]+)' },
      { path: '^src/commands/', pathNot: '^src/commands/$1[/.]' },
    ),
    rule('network-only-in-fetch', { path: '^src/', pathNot: '^src/commands/fetch/' }, { path: NETWORK }),
  ],
  options: {
    tsPreCompilationDeps: true,
    doNotFollow: { path: 'node_modules' },
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'require', 'node', 'default'],
    },
  },
};
