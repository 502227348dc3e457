// Measures the error of a finished run, by solving its case more finely in one respect at a time.
// A steady run's richer twins start from its state, and stop as soon as their difference from it is plain.
import { Comparison, isThorough } from '../accuracy/comparison.js';
import { detailAlong } from '../accuracy/detail.js';
import type { Diagnosis } from '../accuracy/refinement.js';
import { type Richer, richerCases, richerGrid } from '../accuracy/richer.js';
import { isSwept } from '../case/defaults.js';
import { type Observation, observe } from '../engine/observe.js';
import { CONSERVED, weightedState } from '../gas/variables.js';
import { AXIS_NAMES } from '../mesh/axes.js';
import { judgeWhole } from '../ranks/gather.js';
import type { Resources } from '../state/flow-state.js';
import { isSteep } from '../steady/iteration.js';
import type { VelocityAxisSettings } from '../velocity/grid.js';
import { type Supervisor, advanceAside, asSetback } from './aside.js';
import { type Run, startRun } from './run.js';

// A richer run that has not settled after as many looks as its original took, or this many, has no more to tell.
const LEAST_MOST_LOOKS = 30;

function finerGridFor({ flow }: Run): VelocityAxisSettings[] | undefined {
  const { grid, mesh, boundaries, initial } = flow.problem;
  if (!grid) return undefined;
  return judgeWhole(flow, (conserved) =>
    richerGrid(grid, (visit) => {
      for (const cell of mesh.gasCells) {
        const start = cell * mesh.nodes * CONSERVED;
        visit(weightedState(flow.problem.gas, conserved, start, mesh.weightsOf(cell)));
        if (!flow.problem.settings.steady)
          visit(weightedState(flow.problem.gas, initial, start, mesh.weightsOf(cell)));
      }
      boundaries.forEachState(flow.clock.time, visit);
    }),
  );
}

/** Returns the detail that a finer mesh found, if that is wanted. */
async function tryRicher(
  base: Run,
  { source, description, input }: Richer,
  comparison: Comparison | undefined,
  supervisor: Supervisor,
  resources: Resources,
): Promise<number[]> {
  const { problem, ranks, clock } = base.flow;
  const mostLooks = Math.max(LEAST_MOST_LOOKS, base.convergence?.history.length ?? 0);
  supervisor.announce(`Estimating the error, with ${description}`);
  await supervisor.attend();
  const origin = {
    flow: base.flow,
    keepsGrid: source !== 'velocity',
    isBrief: isSwept(problem.settings),
  };
  const run = await startRun(input, resources, { origin });
  const trial = comparison?.begin(source, run.flow.problem.mesh);
  let observation: Observation | undefined;
  let looks = 0;
  const look = (): boolean => {
    observation = observe(run.flow);
    return ranks.any(Boolean(observation && trial?.look(run.flow.problem, observation)));
  };
  const hasSettled = (): boolean =>
    (run.convergence?.history.length ?? 0) > looks &&
    (++looks >= mostLooks || (look() && !(isThorough(problem) && run.engine.isRenewing)));
  try {
    await advanceAside(run, supervisor, hasSettled);
    if (run.isFinished || looks >= mostLooks) look();
  } finally {
    run.flow.dispose();
  }
  if (!comparison || !trial || !observation) return [];
  comparison.conclude(trial, clock.steps / run.flow.clock.steps || 1);
  const axis = AXIS_NAMES.findIndex((name) => name === source);
  return axis >= 0 && typeof problem.settings.accuracy === 'number'
    ? detailAlong(axis, comparison, trial.interpolation, observation.conserved)
    : [];
}

/** Every rank gets the same. Throws a `Setback` if a richer run cannot be made. */
export async function diagnose(run: Run, supervisor: Supervisor): Promise<Diagnosis> {
  const { flow, convergence } = run;
  const observation = observe(flow);
  const comparison = observation && new Comparison(flow.problem, observation, convergence);
  const finerGrid = finerGridFor(run);
  const details: number[][] = [];
  const resources = { ...flow.resources, recycler: {} };
  for (const richer of richerCases(flow.problem, finerGrid, flow.clock.time)) {
    const found = await asSetback(flow.ranks, `a run with ${richer.description}`, () =>
      tryRicher(run, richer, comparison, supervisor, resources),
    );
    if (found.length > 0) details.push(found);
  }
  const steep = isSteep(flow);
  const [diagnosis] = flow.ranks.collect(
    comparison && { estimate: comparison.estimate, details, finerGrid, isSteep: steep },
  );
  return diagnosis as Diagnosis;
}
