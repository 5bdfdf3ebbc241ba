import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    chaiConfig: { truncateThreshold: 400 },
    globalSetup: 'test/support/scratch-root.ts',
    testTimeout: 120_000,
    hookTimeout: 180_000,
  },
});
