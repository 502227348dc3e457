// Bundles src/ and cli/ into dist/, once for Node and once for browsers.
import { copyFile, readFile, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build } from 'esbuild';
import { minifySync } from 'rolldown/utils';
import { POINTER, declareEmbedded, packagesIn, writeNotices } from './notices.js';
import { withoutLoaderWrappers, withoutYamlWriter } from './unused-code.js';

const COMMON = {
  bundle: true,
  format: 'esm',
  platform: 'neutral',
  target: 'es2022',
  packages: 'external',
  logLevel: 'warning',
  metafile: true,
  banner: { js: POINTER },
};
/** yaml gives Node its CommonJS build, which fails once a user has bundled it into an ES module. */
const YAML_MODULE = join(
  createRequire(import.meta.url).resolve('yaml/package.json'),
  '../browser/index.js',
);
const NODE = { ...COMMON, alias: { yaml: YAML_MODULE } };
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
  await writeFile(file, `${POINTER}\n${code}`);
}

/** A worker's program travels as text, so that users' bundlers have no second file to find. */
async function buildWorker(entry, name, options) {
  const result = await build({ ...options, entryPoints: [entry], banner: {}, write: false });
  await writeFile(
    `src/generated/${name}.ts`,
    declareEmbedded(await packagesIn([result])) +
      `export const WORKER_SOURCE: string = ${JSON.stringify(result.outputFiles[0].text)};\n`,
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
  const main = await Promise.all([
    build({
      ...NODE,
      entryPoints: { node: 'src/index.ts', cli: 'cli/main.ts' },
      outdir: 'dist',
      splitting: true,
    }),
    build({ ...BROWSER, entryPoints: ['src/index.ts'], outfile: 'dist/index.js' }),
    buildWorkerClient('dist/worker.js', './index.js', BROWSER),
  ]);
  const standalone = await Promise.all([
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
    buildWorkerClient('dist/standalone/worker.js', './knudsen.js', STANDALONE),
  ]);
  await shrink('dist/standalone/knudsen.js');
  await writeNotices('dist', main);
  await writeNotices('dist/standalone', standalone);
  await copyFile('build/knudsen.wasm', 'dist/knudsen.wasm');
}
