// Builds a page with Vite and with esbuild, unconfigured, in a project that has installed the
// package, and runs it in Chromium.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build as esbuild } from 'esbuild';
import { examples, simulate } from 'knudsen';
import { build as vite } from 'vite';
import { launchBrowser, serveFolder } from '../test/support/browser.js';

const INPUT = { ...examples['shock-tube'], time: { end: 0.01 } };
const PROGRAM = `
import { simulate } from 'knudsen';
import { createWorkerSimulation } from 'knudsen/worker';

async function densities(input, options) {
  const simulation = await createWorkerSimulation(input, options);
  await simulation.finish();
  const results = [await simulate(input, options), await simulation.snapshot()];
  return results.map(({ fields }) => [...fields.density]);
}
globalThis.answer = densities(${JSON.stringify(INPUT)}, { threads: crossOriginIsolated ? 2 : 1 });
`;
const pageWith = (script) => `<!doctype html><script type="module" src="${script}"></script>`;

const BUNDLERS = {
  async Vite(root) {
    writeFileSync(join(root, 'index.html'), pageWith('/main.js'));
    await vite({ root, logLevel: 'error' });
    return join(root, 'dist');
  },
  async esbuild(root) {
    const outdir = join(root, 'bundled');
    await esbuild({ entryPoints: [join(root, 'main.js')], bundle: true, outdir });
    writeFileSync(join(outdir, 'index.html'), pageWith('main.js'));
    return outdir;
  },
};

export async function checkBundlers(project) {
  writeFileSync(join(project, 'main.js'), PROGRAM);
  const expected = [...(await simulate(INPUT)).fields.density];
  const browser = await launchBrowser();
  try {
    for (const [name, bundle] of Object.entries(BUNDLERS)) {
      const folder = await bundle(project);
      for (const isIsolated of [false, true]) {
        const server = await serveFolder(folder, { isIsolated });
        const page = await browser.newPage();
        await page.goto(`${server.address}/index.html`);
        const found = await page.evaluate('Promise.all([crossOriginIsolated, answer])');
        server.close();
        assert.deepEqual(found, [isIsolated, [expected, expected]]);
      }
      console.log(`Under ${name} it gives Node's bits, with and without isolation.`);
    }
  } finally {
    await browser.close();
  }
}
