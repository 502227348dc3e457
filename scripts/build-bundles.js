// Bundles src/ and cli/ into dist/, once for Node and once for browsers.
import { copyFile, readFile, writeFile } from 'node:fs/promises';
import { build } from 'esbuild';
import { minifySync } from 'rolldown/utils';
import { withoutLoaderWrappers, withoutYamlWriter } from './unused-code.js';

const COMMON = {
  bundle: true,
  format: 'esm',
  platform: 'neutral',
  target: 'es2022',
  packages: 'external',
  logLevel: 'warning',
};
const BROWSER = { ...COMMON, alias: { '#platform': './src/browser/platform.ts' } };
/** With its dependencies inside. */
const STANDALONE = {
  ...BROWSER,
  platform: 'browser',
  packages: 'bundle',
  minify: true,
  mainFields: ['module', 'main'],
  plugins: [withoutLoaderWrappers],
};

/** A second minifier takes 2% more off the solver, which has a limit on its size. */
async function shrink(file) {
  const options = { module: true, compress: { target: COMMON.target } };
  const { code, errors } = minifySync(file, await readFile(file, 'utf8'), options);
  if (errors.length > 0) throw new Error(`${file}: ${errors[0].message}`);
  await writeFile(file, code);
}

/** A worker's program travels as text, so that users' bundlers have no second file to find. */
async function buildWorker(entry, name, options) {
  const { outputFiles } = await build({ ...options, entryPoints: [entry], write: false });
  await writeFile(
    `src/generated/${name}.ts`,
    `export const WORKER_SOURCE: string = ${JSON.stringify(outputFiles[0].text)};\n`,
  );
}

/** The page's side of the worker takes the error classes from the main file, so that `instanceof` works. */
function buildWorkerClient(outfile, main, options) {
  const external = {
    name: 'main',
    setup: (builder) =>
      builder.onResolve({ filter: /^\.\/index\.js$/ }, () => ({ path: main, external: true })),
  };
  return build({ ...options, entryPoints: ['src/worker.ts'], outfile, plugins: [external] });
}

export async function buildBundles() {
  await buildWorker('src/node/worker.ts', 'node-worker', {
    ...COMMON,
    format: 'cjs',
    packages: 'bundle',
    external: ['node:*'],
  });
  await buildWorker('src/browser/thread.ts', 'browser-thread', { ...STANDALONE, format: 'iife' });
  await buildWorker('src/run/worker-host.ts', 'browser-host', { ...STANDALONE, format: 'iife' });
  await Promise.all([
    build({
      ...COMMON,
      entryPoints: { node: 'src/index.ts', cli: 'cli/main.ts' },
      outdir: 'dist',
      splitting: true,
    }),
    build({ ...BROWSER, entryPoints: ['src/index.ts'], outfile: 'dist/index.js' }),
    build({
      ...STANDALONE,
      entryPoints: ['src/solving.ts'],
      outfile: 'dist/standalone/knudsen.js',
      plugins: [...STANDALONE.plugins, withoutYamlWriter],
    }),
    build({
      ...STANDALONE,
      entryPoints: ['src/writers.ts'],
      outfile: 'dist/standalone/writers.js',
    }),
    buildWorkerClient('dist/worker.js', './index.js', BROWSER),
    buildWorkerClient('dist/standalone/worker.js', './knudsen.js', STANDALONE),
  ]);
  await shrink('dist/standalone/knudsen.js');
  await copyFile('build/knudsen.wasm', 'dist/knudsen.wasm');
}
