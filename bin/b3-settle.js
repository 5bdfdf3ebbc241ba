#!/usr/bin/env node
// CommonJS, because starting Node's module loader takes longer than reading the bundle.

// From Node 22.8, Node keeps the bundle's bytecode between runs, and checks it itself.
require('node:module').enableCompileCache?.();

// Should the work never finish, the exit must not say that it did.
process.exitCode = 1;
require('../dist/bundle/main.cjs')
  .main(process.argv.slice(2))
  .then((exit) => (process.exitCode = exit));
