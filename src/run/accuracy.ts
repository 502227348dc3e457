// Does what the key `accuracy` asks of a finished run: estimates its error, and refines until that is small enough.
import type { Estimate } from '../accuracy/bars.js';
import { refine, type Diagnosis } from '../accuracy/refinement.js';
import { nextOutputTime } from '../case/output-times.js';
import type { Case } from '../case/types.js';
import { TensorMesh } from '../mesh/tensor-mesh.js';
import { asPercent } from '../messages/uncertainty.js';
import type { Errors } from '../output/types.js';
import type { Problem } from '../problem/problem.js';
import { countVelocities } from '../velocity/grid.js';
import { Setback, advanceAside, asSetback, type Supervisor } from './aside.js';
import { diagnose } from './estimate.js';
import { startRun, type Run } from './run.js';

// A level that leaves more than this share of the error has gained little. After so many in a row, no more are tried.
const LITTLE_GAIN = 0.8;
const MOST_IDLE_LEVELS = 3;

export interface Assessment {
  errors?: Errors;
  warnings: string[];
}

function describeLevel({ mesh, grid, settings }: Problem): string {
  const cells =
    mesh instanceof TensorMesh && mesh.dimensions === 2
      ? `${mesh.columns} × ${mesh.rows}`
      : mesh.cells;
  const velocities = grid ? `, ${countVelocities(grid)} velocities` : '';
  return `${cells} cells of degree ${[settings.mesh.degree].flat().join(' × ')}${velocities}`;
}

function describeWorst({ worst }: Estimate): string {
  return `the largest error is ${asPercent(worst.share)}, in ${worst.label}`;
}

/** The next level, solved and diagnosed. */
async function climb(run: Run, input: Case, supervisor: Supervisor): Promise<[Run, Diagnosis]> {
  const { flow } = run;
  const began = performance.now();
  const origin = {
    flow,
    keepsGrid: Boolean(input.steady) && input.velocity === run.input.velocity,
  };
  await supervisor.attend();
  const finer = await startRun(input, flow.resources, { origin });
  try {
    await advanceAside(finer, supervisor);
    if (finer.convergence && !finer.convergence.hasConverged)
      throw new Setback('the next refinement did not converge');
    finer.given = run.given;
    finer.owesOutputs =
      nextOutputTime(finer.flow.problem.settings.output, -1) <= finer.flow.clock.time;
    finer.seconds = run.seconds + (performance.now() - began) / 1000;
    return [finer, await diagnose(finer, supervisor)];
  } catch (error) {
    finer.flow.dispose();
    throw error;
  }
}

/**
 * `adopt` gets each finer run once that has its estimate, and disposes of the one before. So whenever
 * this stops, the caller holds a finished run.
 */
export async function assess(
  first: Run,
  supervisor: Supervisor,
  adopt: (run: Run, assessment: Assessment) => void,
): Promise<Assessment> {
  const goal = first.input.accuracy;
  let run = first;
  let diagnosis: Diagnosis | undefined;
  const assessmentOf = (
    { estimate: { errors, warnings } }: Diagnosis,
    ...more: string[]
  ): Assessment => ({
    errors,
    warnings: [...warnings, ...more],
  });
  try {
    diagnosis = await diagnose(run, supervisor);
    for (let level = 1, idleLevels = 0, least: number[] = []; typeof goal === 'number'; level++) {
      const { estimate } = diagnosis;
      supervisor.announce(
        `Level ${level}, ${describeLevel(run.flow.problem)}: ${describeWorst(estimate)}`,
      );
      if (estimate.worst.share <= goal) {
        const advice = `This meets accuracy: ${goal}.`;
        return { errors: { ...estimate.errors, advice }, warnings: estimate.warnings };
      }

      // Its share is no guide, since a load may pass through zero on its way.
      const { index } = estimate.worst;
      idleLevels =
        estimate.bars[index] > LITTLE_GAIN * (least.at(index) ?? Infinity) ? idleLevels + 1 : 0;
      least = estimate.bars.map((bar, at) => Math.min(bar, least.at(at) ?? Infinity));
      if (idleLevels === MOST_IDLE_LEVELS)
        throw new Setback('refining has stopped making it smaller');
      supervisor.announce(`Solving level ${level + 1}`);
      const input = refine(run.input, run.flow.problem, diagnosis, goal, idleLevels > 0);
      [run, diagnosis] = await asSetback(
        run.flow.ranks,
        'the next refinement',
        climb.bind(null, run, input, supervisor),
      );
      adopt(run, assessmentOf(diagnosis));
    }
    return assessmentOf(diagnosis);
  } catch (error) {
    if (!(error instanceof Setback)) throw error;
    if (!diagnosis) {
      const missed = typeof goal === 'number' ? `, and accuracy: ${goal} was not pursued` : '';
      return { warnings: [`There is no error estimate${missed}, because ${error.message}.`] };
    }
    return assessmentOf(
      diagnosis,
      `accuracy: ${String(goal)} was not reached: ${describeWorst(diagnosis.estimate)}, and ${error.message}.`,
    );
  }
}
