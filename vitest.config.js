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
        test: { name: 'quick', include: ['test/**/*.test.js'], exclude: ['**/*.slow.test.js'] },
      },
      { extends: true, test: { name: 'slow', include: ['test/**/*.slow.test.js'] } },
    ],
    maxWorkers: '100%',
    testTimeout: 300_000,
    // The built package runs as Node loads it, just as it does for users.
    server: { deps: { external: [/\/dist\//] } },
  },
});
