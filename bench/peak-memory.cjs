// Preloaded into each timed process, to report its peak resident memory in kilobytes.
if (process.getBuiltinModule('node:worker_threads').isMainThread) {
  process.on('exit', () => process.stderr.write(`\npeak ${process.resourceUsage().maxRSS}\n`));
}
