import { setFlagsFromString } from 'node:v8';

/**
 * For a process that only replays. Call it once the modules are loaded: V8 drops the bytecode kept for Node's own
 * modules when a flag changes.
 */
export function tuneForReplay(): void {
  // Left alone, V8 lets a long replay's garbage grow to three times what is live before it collects.
  setFlagsFromString('--heap-growing-percent=70');
  // The history is read first and lives long, so V8 would take all that the same code makes later for long-lived too,
  // and carry each day's figures into the old heap.
  setFlagsFromString('--no-allocation-site-pretenuring');
  // No function of a replay is very hot, and optimising hundreds of them early and deeply fills a second core.
  // Measured on Node 20; later ones have another compiler for such code, and other flags.
  if (!process.versions.node.startsWith('20.')) return;
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=200');
  setFlagsFromString('--interrupt-budget=200000');
}
