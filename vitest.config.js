import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  resolve: {
    alias: { '#platform': fileURLToPath(new URL('src/node/platform.ts', import.meta.url)) },
  },
  test: {
    projects: [
      {
        extends: true,
        test: { name: 'quick', include: ['test/**/*.test.js'], exclude: ['test/outside/**'] },
      },
      { extends: true, test: { name: 'outside', include: ['test/outside/**/*.test.js'] } },
    ],
    maxWorkers: '100%',
    testTimeout: 120_000,
    // The built package runs as Node loads it, just as it does for users.
    server: { deps: { external: [/\/dist\//] } },
  },
});
