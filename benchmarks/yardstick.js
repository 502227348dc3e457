// The native programs, bgk2d.c and collisions.c, compiled as their headers say.
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, readCsv } from '../test/support/files.js';

const FOLDER = join(ROOT, 'build');
const COLLISIONS = join(FOLDER, 'collisions');
const programFor = (degree) => join(FOLDER, `bgk2d-degree${degree}`);

/** Gives the reason if it cannot. */
function compile(source, program, flags) {
  mkdirSync(FOLDER, { recursive: true });
  try {
    execFileSync(
      process.env.CC ?? 'cc',
      ['-O3', '-march=native', join(ROOT, 'benchmarks', source), '-o', program, ...flags, '-lm'],
      { stdio: 'pipe' },
    );
  } catch (error) {
    return error.code === 'ENOENT'
      ? 'there is no C compiler'
      : `the C compiler failed: ${error.stderr}`;
  }
}

export function compileYardstick() {
  const compileFor = (degree) =>
    compile('bgk2d.c', programFor(degree), ['-fopenmp-simd', `-DDEGREE=${degree}`]);
  return compileFor(0) ?? compileFor(1);
}

/** It needs FFTW: on Debian, libfftw3-dev. */
export const compileCollisions = () => compile('collisions.c', COLLISIONS, ['-lfftw3']);

/** Its turns give the seconds for an evaluation. */
export function collisionsRunner(modes, repeats) {
  return { turn: () => JSON.parse(execFileSync(COLLISIONS, [modes, repeats].map(String))).seconds };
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
