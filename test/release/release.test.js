// What users wrote or stored with a release keeps working. record.js made the records from its build.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { createSimulation, parseCase, restoreSimulation, simulate } from 'knudsen';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { ROOT, readCsv, readJson } from '../support/files.js';
import { largestGap, sum } from '../support/measures.js';
import { describeSurface } from './surface.js';

// The shock limiter of 992a2ab depended on the frame, so this run now ends elsewhere, and must be no less right.
const CORRECTED = 'hybrid-tube.knudsen';

/** By field, the mean gap to a kinetic run on ten times the cells. */
async function errorsOf({ mesh, time, ...rest }, ...ends) {
  const { fields } = await simulate({
    ...rest,
    mesh: { x: { ...mesh.x, cells: 10 * mesh.x.cells } },
    time: { end: time.end },
    model: 'kinetic',
    hybrid: undefined,
  });
  const gap = (name) => (value, cell) =>
    Math.abs(value - sum(fields[name].slice(10 * cell, 10 * cell + 10)) / 10);
  return ['density', 'ux', 'temperature'].map((name) =>
    ends.map((end) => sum(end[name].map(gap(name)))),
  );
}

describe.each(['992a2ab'])('release %s', (release) => {
  const stored = (...names) => join(ROOT, 'test/release', release, ...names);

  test('every export, member, key, column, flag and exit code is still there', async () => {
    const surface = await describeSurface(ROOT, stored('cases'));
    const lost = Object.entries(readJson(stored('surface.json'))).flatMap(([kind, facts]) =>
      facts.filter((fact) => !surface[kind].includes(fact)),
    );
    expect(lost).toEqual([]);
  });

  test('a typed program still compiles', () => {
    const program = ts.createProgram([stored('program.ts')], {
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      types: [],
      module: ts.ModuleKind.NodeNext,
      target: ts.ScriptTarget.ES2022,
    });
    const faults = ts.getPreEmitDiagnostics(program);
    expect(faults.map((each) => ts.flattenDiagnosticMessageText(each.messageText))).toEqual([]);
  });

  test.each(Object.entries(readJson(stored('meanings.json'))))(
    'the case file %s is the same gas in the same state, and runs',
    async (file, { knudsen, mass, momentum, energy, settings }) => {
      const simulation = await createSimulation(parseCase(readFileSync(stored('cases', file))));
      await simulation.advanceBy(1);
      const { regime, totals, steps, case: filled } = simulation.snapshot().summary;
      simulation.dispose();
      const { initial } = totals;
      const ratios = [regime.knudsen / knudsen, initial.mass / mass, initial.energy / energy];
      expect(steps).toBe(1);
      expect(filled).toMatchObject(settings);
      expect(largestGap(ratios, 1)).toBeLessThan(1e-12);
      expect(largestGap(initial.momentum, momentum)).toBeLessThan(1e-12 * Math.sqrt(mass * energy));
    },
  );

  // Beside each checkpoint are the fields with which its run ended.
  test.each(readdirSync(stored('checkpoints')).filter((name) => name.endsWith('.knudsen')))(
    'the checkpoint %s opens and runs on to the same end',
    async (name) => {
      const simulation = await restoreSimulation(readFileSync(stored('checkpoints', name)));
      expect(simulation.snapshot().summary.steps).toBe(5);
      await simulation.finish();
      const { fields, summary } = simulation.snapshot();
      expect(summary.case.hybrid?.indicator).not.toBe('relative');
      const inGas = (values) => values.filter((_, cell) => fields.density[cell] > 0);
      const ended = readCsv(stored('checkpoints', name.replace('.knudsen', '.csv')));
      simulation.dispose();
      expect(inGas(fields.density)).toHaveLength(ended.density.length);
      if (name === CORRECTED) {
        for (const [now, then] of await errorsOf(summary.case, fields, ended))
          expect(now).toBeLessThan(then);
        return;
      }
      for (const field of ['density', 'ux', 'uy', 'temperature', 'kinetic'])
        expect(largestGap(inGas(fields[field]), ended[field]), field).toBeLessThan(1e-7);
    },
  );
});
