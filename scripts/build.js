// Builds src/generated/ and dist/. With --no-types it skips the declarations, which take longest.
import { execFileSync } from 'node:child_process';
import { rm } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { buildBundles } from './build-bundles.js';
import { buildExamples } from './build-examples.js';
import { buildKernels } from './build-kernels.js';
import { buildSchema } from './build-schema.js';
import { buildWeb } from './build-web.js';

await rm('dist', { recursive: true, force: true });
await buildKernels();
await buildExamples();
await buildBundles();
await buildWeb();
await buildSchema();

if (!process.argv.includes('--no-types')) {
  const compiler = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [compiler, '--project', 'tsconfig.types.json'], {
    stdio: 'inherit',
  });
}
