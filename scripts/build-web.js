// Builds the playground: flat static files in dist/web/, which refer to one another by name alone.
import { copyFile } from 'node:fs/promises';
import { build } from 'esbuild';
import { POINTER, writeNotices } from './notices.js';

export async function buildWeb() {
  const result = await build({
    entryPoints: { playground: 'web/main.ts', style: 'web/style.css' },
    outdir: 'dist/web',
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'browser',
    target: 'es2022',
    alias: { '#platform': './src/browser/platform.ts' },
    external: ['icon.svg'],
    logLevel: 'warning',
    metafile: true,
    banner: { js: POINTER },
  });
  await writeNotices('dist/web', [result]);
  for (const name of ['index.html', 'icon.svg']) await copyFile(`web/${name}`, `dist/web/${name}`);
}
