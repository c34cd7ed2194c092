import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/build.mjs',
    maxWorkers: availableParallelism(),
    // No test replaces a module, and loading the compiler again for each file is slow.
    isolate: false,
    testTimeout: 300_000,
  },
});
