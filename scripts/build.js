// Builds src/generated/ and dist/. With --no-types it skips the declarations, which take longest.
import { execFileSync } from 'node:child_process';
import { rm } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { build } from 'esbuild';
import { buildExamples } from './build-examples.js';
import { buildKernels } from './build-kernels.js';

await buildKernels();
await buildExamples();

await rm('dist', { recursive: true, force: true });
await build({
  entryPoints: { index: 'src/index.ts', cli: 'cli/main.ts' },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'neutral',
  target: 'es2022',
  packages: 'external',
  logLevel: 'warning',
});

if (!process.argv.includes('--no-types')) {
  const compiler = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [compiler, '--project', 'tsconfig.types.json'], {
    stdio: 'inherit',
  });
}
