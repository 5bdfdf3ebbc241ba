// CommonJS, which a thread starts sooner.
const { createHash } = process.getBuiltinModule('node:crypto');
const { closeSync, openSync, readSync } = process.getBuiltinModule('node:fs');
const threads = process.getBuiltinModule('node:worker_threads');

// A large buffer starts 16 bytes into a page, which is the slowest place to read to (see PART_START in the scanner).
const hash = createHash('sha256');
const buffer = Buffer.allocUnsafeSlow(256 * 1024 + 64).subarray(64);
const file = openSync(threads.workerData as string, 'r');
for (let size = readSync(file, buffer); size > 0; size = readSync(file, buffer))
  hash.update(buffer.subarray(0, size));
closeSync(file);
threads.parentPort?.postMessage(hash.digest('hex'));
