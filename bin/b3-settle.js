#!/usr/bin/env node
import { main } from '../dist/bundle-main.js';

// A reader that stops early, as `head` does, is no failure.
process.stdout.on('error', (error) => {
  if (error.code !== 'EPIPE') throw error;
});
process.exitCode = await main(process.argv.slice(2));
