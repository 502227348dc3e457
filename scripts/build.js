// Builds src/generated/ and dist/. With --no-types it skips the declarations, which take longest.
import { execFileSync } from 'node:child_process';
import { rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { build } from 'esbuild';
import { buildExamples } from './build-examples.js';
import { buildKernels } from './build-kernels.js';
import { buildSchema } from './build-schema.js';

await buildKernels();
await buildExamples();

const common = {
  bundle: true,
  format: 'esm',
  platform: 'neutral',
  target: 'es2022',
  packages: 'external',
  logLevel: 'warning',
};

/** A worker's program travels as text, so that users' bundlers have no second file to find. */
async function buildWorker(entry, name, options) {
  const { outputFiles } = await build({
    ...common,
    ...options,
    entryPoints: [entry],
    write: false,
  });
  const source = JSON.stringify(outputFiles[0].text);
  await writeFile(`src/generated/${name}.ts`, `export const WORKER_SOURCE = ${source};\n`);
}

await buildWorker('src/node/worker.ts', 'node-worker', { format: 'cjs' });

await rm('dist', { recursive: true, force: true });
await build({
  ...common,
  entryPoints: { node: 'src/index.ts', cli: 'cli/main.ts' },
  outdir: 'dist',
  splitting: true,
});
await build({
  ...common,
  entryPoints: { index: 'src/index.ts' },
  outdir: 'dist',
  alias: { '#platform': './src/browser/platform.ts' },
});
await buildSchema();

if (!process.argv.includes('--no-types')) {
  const compiler = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [compiler, '--project', 'tsconfig.types.json'], {
    stdio: 'inherit',
  });
}
