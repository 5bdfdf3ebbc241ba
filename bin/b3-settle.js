#!/usr/bin/env node
import { load } from './load.js';

// A reader that stops early, as `head` does, is no failure.
process.stdout.on('error', (error) => {
  if (error.code !== 'EPIPE') throw error;
});
process.exitCode = await load().main(process.argv.slice(2));
