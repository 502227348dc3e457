import { simulate, toReport } from 'knudsen';
import { expect, test } from 'vitest';
import { describeResult } from '../../cli/figures.js';
import { answerOf, textsOf } from '../../src/report/answer.js';
import { outcomeOf } from '../../src/report/outcome.js';
import { unit } from '../support/cases.js';

const AT_REST = {
  gas: { species: 'argon' },
  model: 'navier-stokes',
  mesh: {
    x: { from: 0, to: 2, cells: 4 },
    y: unit(2),
    solids: [
      { name: 'step', x: [1.5, 2], y: [0, 0.5], boundary: { type: 'wall', temperature: 300 } },
    ],
  },
  initial: { pressure: 10, temperature: 300 },
  boundaries: { x: 'symmetry', bottom: 'symmetry', top: { type: 'wall', temperature: 300 } },
  time: { end: 0 },
};

test('a gas at rest pushes with its pressure times the area, and has no other answer', async () => {
  const result = await simulate(AT_REST);
  expect(answerOf(result).map(textsOf)).toEqual([
    [
      ['Body', 'Force x (N/m)', 'Force y (N/m)'],
      ['step', '5', '-5'],
    ],
    [
      ['Wall', 'Force y (N/m)'],
      ['top', '20'],
    ],
  ]);
  expect(describeResult(result)).toMatch(
    /^ +body step +force x 5 N\/m, force y -5 N\/m\n[^]*\nReached/,
  );
  const html = toReport(result);
  expect(html).toMatch(/>Answer<.*>Fields<.*>Boundaries<.*>Run</s);
  expect(html).not.toMatch(/Speed|Shear|Mass flux/);
});

test('a stream carries ρu over the area of its openings and sections', async () => {
  const result = await simulate({
    gas: { knudsen: 0.1 },
    model: 'euler',
    mesh: { x: unit(2), y: unit(2), axisymmetric: true },
    initial: { density: 2, temperature: 1, velocity: [0.5, 0] },
    boundaries: { x: 'outflow', top: 'symmetry' },
    time: { end: 0 },
    output: { sections: [{ name: 'gate', from: [0.3, 0], to: [0.3, 0.5] }] },
  });
  const flows = answerOf(result).flatMap(({ kind, rows }) =>
    rows.map(({ name, cells }) => `${kind} ${name} ${cells[0]}`),
  );
  expect(flows).toEqual(['Opening left -3.1416', 'Opening right 3.1416', 'Section gate 0.7854']);
});

test('an insulated wall has the temperature of the other, and no heat', async () => {
  const result = await simulate({
    gas: { knudsen: 1 },
    mesh: { x: unit(4) },
    initial: { density: 1, temperature: 1.5 },
    boundaries: { left: { type: 'wall', heatFlux: 0 }, right: { type: 'wall', temperature: 1.5 } },
    steady: true,
    accuracy: 'none',
  });
  const [header, left] = textsOf(answerOf(result)[0]);
  expect([header, left]).toEqual([
    ['Wall', 'Force x', 'Temperature'],
    ['left', '-1.5', '1.5'],
  ]);
});

test('the totals of a 1D mesh are per unit area, in the answer and in a scan alike', async () => {
  const result = await simulate({
    ...AT_REST,
    mesh: { x: unit(4) },
    initial: { density: 2e-4, temperature: 300, velocity: 10 },
    boundaries: { x: 'outflow' },
    output: { sections: [{ name: 'gate', from: [0.5, 0], to: [0.5, 1e12] }] },
  });
  const [header, gate] = textsOf(answerOf(result).at(-1));
  expect([header[1], gate[1]]).toEqual(['Mass flow (kg/(m² s))', '0.002']);
  const units = Object.fromEntries(
    outcomeOf(result).readings.map(({ title, unit }) => [title, unit]),
  );
  expect(units).toMatchObject({
    'sections.gate.massFlow': 'kg/(m² s)',
    'sections.gate.energyFlow': 'W/m²',
    'boundaries.left.forceX': 'Pa',
    'boundaries.left.forceY': undefined,
    'boundaries.left.area': undefined,
  });
});
