// `knudsen run --from`.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { unit, vary } from '../support/cases.js';
import { knudsen, readCsv, readJson } from '../support/files.js';
import { largestGap } from '../support/measures.js';
import { scratchFolder } from '../support/scratch.js';

function box({ side, cells, speed, gas, initial }) {
  const wall = { type: 'wall', temperature: initial.temperature };
  const axis = { from: 0, to: side, cells };
  return {
    gas,
    mesh: { x: axis, y: axis },
    initial,
    boundaries: { x: wall, bottom: wall, top: { ...wall, velocity: [speed, 0] } },
    steady: true,
    accuracy: 'none',
  };
}

const SCALED = {
  side: 1,
  cells: 3,
  speed: 0.2,
  gas: { knudsen: 0.2 },
  initial: { density: 1, temperature: 1 },
};
const REAL = {
  side: 1e-3,
  cells: 3,
  speed: 50,
  gas: { species: 'argon' },
  initial: { pressure: 30, temperature: 300 },
};
const BOXES = {
  tensor: box(SCALED),
  shape: { ...box(SCALED), mesh: { outline: { rectangle: { x: [0, 1], y: [0, 1] } }, size: 0.5 } },
  larger: box({ ...SCALED, side: 2, cells: 4, initial: { density: 3, temperature: 1 } }),
  argon: box(REAL),
  nitrogen: box({ ...REAL, gas: { species: 'nitrogen' } }),
};

function runner() {
  const cwd = scratchFolder();
  const attempt = (input, out, ...more) => {
    writeFileSync(join(cwd, 'case.json'), JSON.stringify(input));
    return knudsen(cwd, 'run', 'case.json', '--out', out, '--threads', '1', '--quiet', ...more);
  };
  const run = (input, out, ...more) => {
    const { status, stderr } = attempt(input, out, ...more);
    expect(status, stderr).toBe(0);
    return {
      ...readJson(join(cwd, out, 'summary.json')),
      fields: readCsv(join(cwd, out, 'fields.csv')),
    };
  };
  return { cwd, attempt, run };
}

test.each([
  ['tensor', 'shape'],
  ['tensor', 'larger'],
  ['argon', 'nitrogen'],
  ['shape', 'argon'],
])('a closed box has its own answer and mass, between %s and %s either way', (...names) => {
  const { run } = runner();
  const alone = names.map((name) => run(BOXES[name], name));
  for (const [index, name] of names.entries()) {
    const guessed = run(BOXES[name], `${name}-guessed`, '--from', names[1 - index]);
    const { totals, fields } = alone[index];
    expect(guessed.totals.final.mass / totals.final.mass).toBeCloseTo(1, 9);
    for (const field of ['density', 'temperature', 'ux'])
      expect(
        largestGap(guessed.fields[field], fields[field]) / Math.max(...fields[field]),
      ).toBeLessThan(1e-6);
  }
});

test.each(['tensor', 'shape', 'nitrogen'])(
  'a transient starts with the fields that it ended with: %s',
  (name) => {
    const { run } = runner();
    const transient = (end) =>
      vary(BOXES[name], { steady: false, model: 'kinetic', time: { end } });
    const first = run(transient(name === 'nitrogen' ? 1e-7 : 0.03), 'first');
    const second = run(transient(0), 'second', '--from', 'first');
    expect(second.from).toMatchObject({ folder: 'first', time: first.time });
    for (const field of ['density', 'ux', 'uy', 'temperature']) {
      const size = Math.max(...first.fields[field].map(Math.abs));
      expect(largestGap(second.fields[field], first.fields[field]) / size, field).toBeLessThan(
        1e-9,
      );
    }
  },
);

test('a folder that is missing, unfinished or damaged is refused with the reason', () => {
  const { cwd, attempt, run } = runner();
  const input = vary(BOXES.tensor, { mesh: { x: unit(2), y: unit(2) } });
  run(input, 'good', '--checkpoint');
  const state = readFileSync(join(cwd, 'good/state.knudsen'));
  const contents = {
    cut: state.subarray(0, -9),
    flipped: state.map((byte, at) => (at === state.length - 40 ? byte ^ 1 : byte)),
    text: 'hello',
    checkpoint: readFileSync(join(cwd, 'good/checkpoint.knudsen')),
  };
  const refusal = (from) => {
    const { status, stderr } = attempt(input, 'out', '--from', from);
    expect(status, stderr).toBe(2);
    return stderr;
  };
  expect(refusal('nowhere')).toMatch(/--from: .*nowhere, which does not exist/);
  expect(refusal('.')).toMatch(/has no state.knudsen/);
  expect(refusal('good/summary.json')).toMatch(/which is a file/);
  for (const [name, content] of Object.entries(contents)) {
    mkdirSync(join(cwd, name));
    writeFileSync(join(cwd, name, 'state.knudsen'), content);
    expect(refusal(name)).toMatch(/state.knudsen cannot be read/);
  }
});
