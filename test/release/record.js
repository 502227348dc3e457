// Records a release for release.test.js, from its own build: node test/release/record.js <commit>
// Put the case files that it should keep into test/release/<commit>/cases/ first.
import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildCommit } from '../../benchmarks/commit.js';
import { SOD, tube, unit, vary } from '../support/cases.js';
import { ROOT } from '../support/files.js';
import { describeSurface } from './surface.js';

const { name, folder, entry } = buildCommit(process.argv[2]);
const { createSimulation, examples, parseCase, toCsv } = await import(entry);
const record = join(ROOT, 'test/release', name);
const writeJson = (file, value) =>
  writeFileSync(join(record, file), `${JSON.stringify(value, null, 1)}\n`);

writeJson('surface.json', await describeSurface(folder, join(record, 'cases')));

const meanings = {};
for (const file of readdirSync(join(record, 'cases'))) {
  const input = parseCase(readFileSync(join(record, 'cases', file)));
  const simulation = await createSimulation(input);
  const { regime, totals, case: filled } = simulation.snapshot().summary;
  // A later release may choose a better velocity grid or indicator where the case leaves that open.
  const settings = { ...filled, velocity: input.velocity, hybrid: input.hybrid };
  meanings[file] = { knudsen: regime.knudsen, ...totals.initial, settings };
  simulation.dispose();
}
writeJson('meanings.json', meanings);

const plates = vary(examples['heat-transfer'], { mesh: { x: unit(6), degree: 1 } });
const SAVED = {
  'hybrid-tube': tube(SOD, { cells: 24, epsilon: 2e-3, end: 0.05 }),
  'swept-force': vary(examples.poiseuille, { mesh: { x: unit(3), degree: 1 } }),
  'swept-mirror': vary(examples['knudsen-pump'], {
    mesh: { x: { from: 0, to: 6, cells: 4 }, y: { from: 0, to: 1.5, cells: 3 } },
    velocity: { points: 14 },
  }),
  'settling-hybrid': { ...plates, model: 'hybrid', steady: { tolerance: 1e-4 } },
  'settling-fluid': vary(plates, {
    model: 'navier-stokes',
    gas: { rarefaction: 10 },
    steady: { tolerance: 1e-4 },
  }),
};
mkdirSync(join(record, 'checkpoints'), { recursive: true });
for (const [stem, input] of Object.entries(SAVED)) {
  const simulation = await createSimulation(input);
  await simulation.advanceBy(5);
  writeFileSync(join(record, 'checkpoints', `${stem}.knudsen`), simulation.save());
  await simulation.finish();
  writeFileSync(join(record, 'checkpoints', `${stem}.csv`), toCsv(simulation.snapshot()));
  simulation.dispose();
}
