// A user's program, written against this release. It is compiled and never run. Do not change it.
import * as knudsen from 'knudsen';
import type {
  Boundary,
  Case,
  CaseProblem,
  Condition,
  Distribution,
  DistributionPlotOptions,
  FieldName,
  FinalResult,
  Frame,
  Options,
  PlotOptions,
  Progress,
  Result,
  Sample,
  Simulation,
  State,
  Summary,
  Value,
} from 'knudsen';
import { simulate as simulateStandalone } from 'knudsen/standalone';
import { createWorkerSimulation, type WorkerSimulation } from 'knudsen/worker';

function use<Type>(...values: Type[]): Type[] {
  return values;
}

const values = use<Value>(1, '1 + x', ({ x, y, t }) => x + y + t);
const conditions = use<Condition>(
  true,
  'x < 0',
  ({ x }) => x < 0,
  () => 1,
);
const state: State = { density: values[0], temperature: 1, pressure: 1, velocity: [values[1], 0] };
const boundaries = use<Boundary>(
  'periodic',
  'outflow',
  'symmetry',
  { type: 'periodic' },
  { type: 'outflow' },
  { type: 'symmetry' },
  { type: 'inflow', ...state },
  { type: 'pressure', pressure: 1, temperature: 1 },
  { type: 'phase-change', pressure: 1, temperature: 1 },
  { type: 'wall', temperature: 1, velocity: 0, accommodation: '1' },
);
const [boundary] = boundaries;

const input: Case = {
  name: 'a',
  description: 'b',
  gas: { epsilon: 1, knudsen: 1, rarefaction: 1, prandtl: 1, viscosityExponent: 1 },
  mesh: {
    x: [{ from: 0, to: 1, cells: 4, stretch: 2 }],
    y: { edges: [0, 1] },
    degree: [1, 0],
    solids: [{ name: 'c', x: [0, 1], y: [0, 1], boundary }],
  },
  velocity: { rule: ['uniform', 'half-range'], cutoff: 6, points: [8, 10] },
  initial: [state, { where: conditions[0], ...state }],
  boundaries: {
    x: boundary,
    y: boundary,
    left: boundary,
    right: boundary,
    bottom: boundary,
    top: boundary,
  },
  force: [0, 1],
  hybrid: { indicator: 'local', toKinetic: 1, toFluid: 1, kineticWhere: conditions[1] },
  time: { end: 1, step: 1, cfl: 1, order: 1 },
  steady: { tolerance: 1, maxIterations: 1 },
  output: { every: 1, times: [1], distributionAt: [[0, 0]] },
};
use<Case['model']>('hybrid', 'kinetic', 'navier-stokes', 'euler');
use<Case['limiter']>('none', 'positivity', 'shock');
use<Case['steady']>(true);
use<Case['hybrid']>({ indicator: 'filbet-xiong' });
use<Case['gas']['collision']>('bgk', 'es-bgk', 'shakhov');
use<Case['gas']['species']>('helium', 'neon', 'argon', 'krypton', 'xenon', {
  mass: 1,
  viscosity: 1,
  referenceTemperature: 1,
});
// Programs read cases too, and build one from another.
use<Case>({ ...knudsen.examples.cavity, mesh: { ...input.mesh, x: input.mesh.x, degree: 2 } });
use<Case>(knudsen.parseCase('text', 'file'), knudsen.parseCase(new Uint8Array(0)));

const options: Options = {
  threads: 1,
  signal: AbortSignal.timeout(1),
  onProgress: ({ time, endTime, steps, seconds, kineticShare, residual = 0 }: Progress) =>
    use<number>(time, endTime, steps, seconds, kineticShare, residual),
  onOutput: async (output: Result) => output,
  onWarning: (warning: string) => void warning,
};

const result: FinalResult = await knudsen.simulate(input, options);
use<Result>(...result.outputs, await simulateStandalone(input));
const names = use<FieldName>(
  'density',
  'ux',
  'uy',
  'temperature',
  'pressure',
  'qx',
  'qy',
  'pxx',
  'pxy',
  'pyy',
  'kinetic',
);
const sample: Sample = result.sample(0, 0);
use<number>(sample[names[0]], result.sample(0).density);
use<Float64Array>(result.x, result.y, result.edges.x, result.edges.y, result.fields[names[0]]);
use<Uint8Array>(result.solid, knudsen.toVtk(result), knudsen.toNpz(result));
for (const face of result.loads) {
  use<number>(face.x, face.y, face.normalX, face.normalY, face.area, face.boundary.length);
  use<number>(face.massFlux, face.heatFlux, face.energyFlux, face.pressure, face.shear);
}
for (const { iteration, residual } of result.residuals) use<number>(iteration, residual);
for (const { step, time, kineticShare, mass, momentum, energy } of result.history)
  use<number>(step, time, kineticShare, mass, ...momentum, energy);
for (const { x, y, vx, vy, values, maxwellian } of result.distributions)
  use<number>(x, y, ...vx, ...vy, ...values, ...maxwellian);

const summary: Summary = result.summary;
const { epsilon, rarefaction, length, density, temperature } = summary.regime;
const { left, block } = summary.boundaries;
use<Case>(summary.case, { ...input, velocity: summary.velocityGrid });
use<number>(epsilon, summary.regime.knudsen, rarefaction, length, density, temperature);
use<number>(summary.time, summary.steps, summary.seconds, summary.kineticShare);
use<number>(summary.totals.initial.mass, summary.totals.final.energy, left?.shear ?? 0);
use<number | undefined>(
  summary.iterations,
  summary.residual,
  block.force?.[0],
  block.heat,
  block.massFlow,
);
use<boolean | undefined>(summary.converged);

const simulation: Simulation = await knudsen.createSimulation(input, options);
const bytes: Uint8Array = simulation.save();
const distribution: Distribution = simulation.distributionAt(0, 0);
use<Promise<void>>(
  simulation.advanceTo(simulation.time + 1),
  simulation.advanceBy(1),
  simulation.finish(),
);
use<Simulation>(await knudsen.restoreSimulation(bytes, { ...options, case: input }));
use<Result>(simulation.snapshot());
if (simulation.isFinished) simulation.dispose();

const worker: WorkerSimulation = await createWorkerSimulation(bytes, { ...options, case: input });
use<WorkerSimulation>(await createWorkerSimulation(input));
use<Promise<void>>(
  worker.advanceTo(worker.time + 1),
  worker.advanceBy(1),
  worker.finish(),
  worker.pause(),
);
use<[Result, Distribution, Uint8Array]>([
  await worker.snapshot(),
  await worker.distributionAt(0),
  await worker.save(),
]);
if (worker.isFinished) worker.dispose();

const plot: PlotOptions = {
  plot: 'speed',
  width: 400,
  kinetic: true,
  flow: 'streamlines',
  range: [0, 1],
};
const labels: DistributionPlotOptions = { units: 'scaled', width: 400 };
const frame: Frame = { time: 0, fields: result.fields };
use<PlotOptions['plot']>(...names, 'loads', 'history');
use<string>(
  ...summary.warnings,
  knudsen.toCsv(result),
  knudsen.toBoundariesCsv(result),
  knudsen.toSvg(result, plot),
  knudsen.toDistributionSvg(distribution, labels),
  knudsen.toReport(result, [frame]),
  knudsen.toPvd([{ time: 0, file: 'a.vtu' }]),
);

export function explain(error: unknown): unknown[] {
  if (error instanceof knudsen.CaseError)
    return error.problems.map(({ key, message, file, line }: CaseProblem) => [
      key,
      message,
      file,
      line,
    ]);
  if (error instanceof knudsen.RunError)
    return [error.step, error.time, error.place?.x, error.place?.y];
  return error instanceof knudsen.CheckpointError ? [error.message] : [];
}
