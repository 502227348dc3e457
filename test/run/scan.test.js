import { CaseError, RunError, examples, scan, simulate, toScanCsv } from 'knudsen';
import { expect, test } from 'vitest';
import { WAVE_1D, unit, vary } from '../support/cases.js';
import { largestGap, sum } from '../support/measures.js';
import { rowsOf } from '../support/tables.js';

const ONE = { threads: 1 };
const COUETTE = vary(examples.couette, { mesh: { x: unit(4), degree: 1 }, accuracy: 'none' });
const rarefactions = (...values) => ({ key: 'gas.rarefaction', values });
const statusesOf = (points) => points.map(({ status }) => status);

test("ten rarefactions give Knudsen's minimum, as ten runs do, in fewer sweeps", async () => {
  const { poiseuille } = examples;
  // The flow is along y, so a section across it needs that axis.
  const channel = vary(poiseuille, {
    mesh: { y: unit(1), degree: [2, 0] },
    boundaries: { y: 'periodic' },
    output: { sections: [{ name: 'gate', from: [1, 0.5], to: [0, 0.5] }] },
    accuracy: 'none',
  });
  const values = [0.1, 0.2, 0.4, 0.7, 1, 1.5, 2.5, 4, 7, 10];
  const scanned = (await scan(channel, rarefactions(...values), ONE)).map(({ result }) => result);
  const separate = [];
  for (const rarefaction of values)
    separate.push(await simulate(vary(channel, { gas: { rarefaction } }), ONE));

  const flowsOf = (results) => results.map(({ summary }) => summary.sections.gate.massFlow);
  const flows = flowsOf(scanned);
  const slopes = flows.slice(1).map((flow, at) => Math.sign(flow - flows[at]));
  expect(slopes).toEqual([-1, -1, -1, -1, 1, 1, 1, 1, 1]);
  const { tolerance } = scanned[0].summary.case.steady;
  expect(largestGap(flows, flowsOf(separate))).toBeLessThan(tolerance);
  for (const [at, { fields }] of scanned.entries())
    for (const name of ['density', 'uy', 'temperature'])
      expect(largestGap(fields[name], separate[at].fields[name])).toBeLessThan(tolerance);
  const sweepsOf = (results) => sum(results.map(({ summary }) => summary.iterations));
  expect(sweepsOf(scanned)).toBeLessThan(sweepsOf(separate));
});

test('a transient starts from its own state, or from the given result', async () => {
  const wave = vary(WAVE_1D, { time: { end: 0.01 } });
  for (const from of [undefined, await simulate(wave, ONE)]) {
    const points = await scan(wave, { key: 'gas.epsilon', values: [0.1, 0.02] }, { ...ONE, from });
    expect(points[1].result.fields).toEqual((await simulate(wave, { ...ONE, from })).fields);
  }
});

test('a point that fails is marked, and the rest go on', async () => {
  const tube = vary(examples['shock-tube'], { mesh: { x: unit(50) }, time: { end: 0.2 } });
  const seen = [];
  const points = await scan(
    tube,
    { key: 'time.step', values: [0.05, 0.0005] },
    { ...ONE, onPoint: (point) => seen.push(point) },
  );
  expect(statusesOf(points)).toEqual(['failed', 'done']);
  expect(points[0].error).toBeInstanceOf(RunError);
  expect(seen).toEqual(points);
  expect(rowsOf(toScanCsv(points))[0]).toMatchObject({
    status: 'failed',
    reason: points[0].error.message,
    steps: '',
  });
});

test('a guess that does not converge is followed by a try without one', async () => {
  const values = [100, 2, 200];
  const points = await scan(COUETTE, { key: 'steady.maxIterations', values }, ONE);
  expect(statusesOf(points)).toEqual(['done', 'unconverged', 'done']);
  const alone = await simulate({ ...COUETTE, steady: { maxIterations: 2 } }, ONE);
  expect(points[1].result.residuals).toEqual(alone.residuals);
});

test.each([
  [{ key: 'gas.rarefation', values: [1] }, /gas.rarefation.*rarefaction/],
  [rarefactions(1, -1), /gas.rarefaction.*-1/],
  [rarefactions(1, 1), /each value once/],
  [rarefactions(), /values: expected a list/],
  [{ key: 'steady', values: [true, false] }, /time.end.*with steady=false/],
  [{ ...rarefactions(1), threads: 1 }, /threads: unknown key/],
  [undefined, /key: expected/],
])('%j is refused before anything runs', async (variation, message) => {
  const onProgress = () => expect.unreachable();
  const error = await scan(COUETTE, variation, { onProgress }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(CaseError);
  expect(error.message).toMatch(message);
});

test('a signal ends the whole scan', async () => {
  const controller = new AbortController();
  const options = {
    signal: controller.signal,
    onPoint: () => controller.abort(new Error('enough')),
  };
  await expect(scan(COUETTE, rarefactions(1, 2), options)).rejects.toThrow('enough');
});

test('the table has each number by its path, then its error, and names stay text', async () => {
  const name = '=1,"a"';
  const input = vary(COUETTE, {
    accuracy: 'estimate',
    output: { sections: [{ name, from: [0.5, 0], to: [0.5, 1] }], probes: [{ name, at: [0.3] }] },
  });
  const points = await scan(input, { key: 'name', values: ['=cmd()', 'a,"b"\nc'] }, ONE);
  const rows = rowsOf(toScanCsv(points));
  expect(rows.map(({ value }) => value)).toEqual(["'=cmd()", 'a,"b"\nc']);
  const { boundaries, errors, sections, probes } = points[1].result.summary;
  expect(rows[1]).toMatchObject({
    'boundaries.left.forceY': String(boundaries.left.force[1]),
    'errors.boundaries.left.forceY': String(errors.boundaries.left.force[1]),
    [`sections.${name}.energyFlow`]: String(sections[name].energyFlow),
    [`probes.${name}.uy`]: String(probes[name].uy),
  });
  const titles = Object.keys(rows[0]);
  for (const [at, title] of titles.entries())
    if (title.startsWith('errors.')) expect(title).toBe(`errors.${titles[at - 1]}`);
});

test('a steady case has no end to vary', async () => {
  await expect(scan(COUETTE, { key: 'time.end', values: [1, 2] }, ONE)).rejects.toThrow(
    /time.end.*steady case has no end/,
  );
});
