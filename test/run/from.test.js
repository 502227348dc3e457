import { createSimulation, examples, restoreSimulation, simulate, toReport } from 'knudsen';
import { expect, test } from 'vitest';
import { unit, vary } from '../support/cases.js';
import { REST, WALL } from '../support/walls.js';

const ONE = { threads: 1 };
const STILL = {
  name: 'still',
  gas: { knudsen: 0.1 },
  model: 'euler',
  initial: REST,
  time: { end: 0.01 },
};
const span = (from, to) => ({ from, to, cells: 4 });
const on = (mesh) => ({
  ...STILL,
  mesh,
  boundaries: { x: 'symmetry', ...((mesh.y ?? mesh.outline) && { y: 'symmetry' }) },
});
const SQUARE = { x: unit(4), y: unit(4) };
const TRIANGLES = { outline: { rectangle: { x: [0, 1], y: [0, 1] } }, size: 0.5 };

test('the summary and the report name the start, also after a checkpoint', async () => {
  const from = await simulate(on(SQUARE), ONE);
  expect(from.summary).not.toHaveProperty('from');
  const steady = vary(examples.couette, { mesh: { x: unit(4) }, accuracy: 'none' });
  for (const [input, words] of [
    [on(SQUARE), 'The run started from'],
    [steady, 'The first guess was'],
  ]) {
    const first = await createSimulation(input, { ...ONE, from });
    const second = await restoreSimulation(first.save(), ONE);
    await second.finish();
    const result = second.snapshot();
    expect(result.summary.from).toEqual({ name: 'still', time: 0.01 });
    expect(toReport(result)).toMatch(new RegExp(`${words} a result of \\S+still\\S+ at t = 0.01`));
    for (const each of [first, second]) each.dispose();
  }
});

test.each([
  [{ x: unit(4) }, { x: span(5, 6) }, 100],
  [{ x: unit(4) }, { x: span(0, 2) }, 50],
  [{ x: unit(4) }, { x: unit(4), y: span(3, 4) }, 0],
  [SQUARE, { x: span(0, 2), y: span(0, 2) }, 75],
  [{ ...SQUARE, solids: [{ x: [0, 0.5], y: [0, 0.5], boundary: 'symmetry' }] }, SQUARE, 25],
  [SQUARE, TRIANGLES, 0],
  [TRIANGLES, SQUARE, 0],
  [TRIANGLES, { x: span(-1, 1), y: unit(4) }, 50],
])('from %j to %j, %s percent of the gas is said to lie outside', async (old, mesh, percent) => {
  const { summary } = await simulate(on(mesh), { ...ONE, from: await simulate(on(old), ONE) });
  const told = /About (\d+)% of the gas lies outside/.exec(summary.warnings.join());
  expect(Number(told?.[1] ?? 0)).toBe(percent);
});

test('a guess is warned of only if it misses the gas', async () => {
  const from = await simulate(on({ x: unit(4) }), ONE);
  const warningsOn = async (x) =>
    (
      await simulate(vary(examples.couette, { mesh: { x }, accuracy: 'none' }), { ...ONE, from })
    ).summary.warnings.join();
  expect(await warningsOn(span(0.5, 1.5))).not.toMatch(/outside/);
  expect(await warningsOn(span(2, 3))).toMatch(/100% of the gas lies outside/);
});

const between = (wall) => ({
  gas: { rarefaction: 20 },
  mesh: { x: unit(4) },
  initial: REST,
  boundaries: { x: wall },
  accuracy: 'none',
});

test('a 1D start keeps its velocity along y, as an initial state does', async () => {
  const from = await simulate({ ...between({ ...WALL, velocity: [0, 0.1] }), steady: true }, ONE);
  const input = { ...between(WALL), time: { end: 1 } };
  const given = await simulate({ ...input, initial: { ...REST, velocity: [0, 0.1] } }, ONE);
  const { summary } = await simulate(input, { ...ONE, from });
  expect(summary.boundaries.left.shear / given.summary.boundaries.left.shear).toBeCloseTo(1, 4);
  expect(summary.warnings).toEqual([]);
});

test('a transient warns of a start that did not converge', async () => {
  const hot = between({ ...WALL, temperature: 2 });
  const from = await simulate({ ...hot, steady: { maxIterations: 2 } }, ONE);
  const { summary } = await simulate({ ...hot, time: { end: 0.01 } }, { ...ONE, from });
  expect(summary.warnings.join()).toMatch(/starts from did not converge/);
});
