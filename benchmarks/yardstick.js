// The native program, bgk2d.c, compiled as its header says.
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, readCsv } from '../test/support/files.js';

const FOLDER = join(ROOT, 'build');
const programFor = (degree) => join(FOLDER, `bgk2d-degree${degree}`);

/** Gives the reason if it cannot. */
export function compileYardstick() {
  mkdirSync(FOLDER, { recursive: true });
  try {
    for (const degree of [0, 1]) {
      const flags = ['-O3', '-march=native', '-fopenmp-simd', `-DDEGREE=${degree}`];
      execFileSync(
        process.env.CC ?? 'cc',
        [...flags, join(ROOT, 'benchmarks/bgk2d.c'), '-o', programFor(degree), '-lm'],
        { stdio: 'pipe' },
      );
    }
  } catch (error) {
    return error.code === 'ENOENT'
      ? 'there is no C compiler'
      : `the C compiler failed: ${error.stderr}`;
  }
}

function run({ gas, mesh, velocity, boundaries, time }, steps, ...output) {
  const words = [
    boundaries.x === 'periodic' ? 'wave' : 'riemann',
    mesh.x.cells,
    velocity.points,
    gas.epsilon,
    time.step,
    steps,
  ];
  return JSON.parse(execFileSync(programFor(mesh.degree), [...words.map(String), ...output]));
}

export function yardstickRunner(input, steps) {
  return { turn: () => run(input, steps).seconds / steps };
}

export function yardstickFields(input, steps) {
  const file = join(FOLDER, 'bgk2d.csv');
  run(input, steps, file);
  return readCsv(file);
}
