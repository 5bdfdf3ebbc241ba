#!/usr/bin/env node
// CommonJS, because starting Node's module loader takes longer than reading the bundle.
const { load } = require('./load.js');

// Should the work never finish, the exit must not say that it did.
process.exitCode = 1;
load()
  .main(process.argv.slice(2))
  .then((exit) => (process.exitCode = exit));
