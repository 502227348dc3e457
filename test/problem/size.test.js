import { examples } from 'knudsen';
import { expect, test } from 'vitest';
import { checkCase } from '../../src/case/parse.js';
import { createProblem } from '../../src/problem/problem.js';
import { leastBytes } from '../../src/problem/size.js';
import { partOf } from '../../src/ranks/numbering.js';
import { Ranks } from '../../src/runtime/ranks.js';
import { layOut } from '../../src/state/storage.js';
import { countVelocities } from '../../src/velocity/grid.js';
import { WAVE_2D, unit, vary } from '../support/cases.js';
import { math } from '../support/internals.js';

test.each(Object.keys(examples))('the early bound is below what %s takes', (name) => {
  const problem = createProblem(checkCase(examples[name]), math);
  const extent = {
    gasCells: problem.mesh.gasCells.length,
    velocities: problem.grid && countVelocities(problem.grid),
  };
  expect(leastBytes(problem.settings, extent)).toBeLessThan(
    layOut(problem, 1, new Ranks(undefined), partOf(problem.mesh)).plan.bytes,
  );
});

test.each([
  ['euler', 2000],
  ['kinetic', 500],
])('%s on %i² cells is refused without sampling the mesh', (model, cells) => {
  let samples = 0;
  const input = vary(WAVE_2D, {
    model,
    velocity: undefined,
    mesh: { x: unit(cells), y: unit(cells) },
    initial: { density: () => (samples++, 1) },
  });
  expect(() => createProblem(checkCase(input), math)).toThrow(
    /4 GiB; at most \d+ × \d+ cells would fit.*mpiexec/,
  );
  expect(samples).toBeLessThan(10_000);
});

test('the caller may give another limit', () => {
  const input = checkCase(vary(WAVE_2D, { model: 'kinetic', velocity: { points: 1024 } }));
  expect(() => createProblem(input, math)).toThrow('4 GiB');
  expect(createProblem(input, math, 1e11).mesh.cells).toBe(36);
});
