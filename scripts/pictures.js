// Draws the pictures in docs/images/ from the examples. Build first.
import { mkdir, writeFile } from 'node:fs/promises';
import { examples, simulate, toSvg } from 'knudsen';

const PICTURES = {
  'riemann-2d': { plot: 'density', kinetic: true },
  cylinder: { plot: 'temperature', flow: 'streamlines', width: 800 },
  cavity: { plot: 'speed', flow: 'streamlines' },
};

const folder = new URL('../docs/images/', import.meta.url);
await mkdir(folder, { recursive: true });
for (const [name, options] of Object.entries(PICTURES)) {
  const result = await simulate({ ...examples[name], accuracy: 'none' });
  await writeFile(new URL(`${name}.svg`, folder), `${toSvg(result, options)}\n`);
}
