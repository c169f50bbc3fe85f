import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    maxWorkers: '100%',
    testTimeout: 120_000,
    // Tests load the built package as Node does, so they cover the workers and kernels that ship.
    server: { deps: { external: [/\/dist\//] } },
  },
});
