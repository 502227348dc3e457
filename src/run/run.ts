// A case on its way to its end: its engine, and the records kept along the way.
import {
  asMarchingHybrid,
  isImplicit,
  isSwept,
  usesSweeps,
  withDefaultAccuracy,
} from '../case/defaults.js';
import { nextOutputTime } from '../case/output-times.js';
import { checkCase } from '../case/parse.js';
import type { Case } from '../case/types.js';
import { VERSION } from '../checkpoint/container.js';
import type { Convergence } from '../engine/convergence.js';
import type { Engine } from '../engine/engine.js';
import type { Observation } from '../engine/observe.js';
import { probe } from '../engine/probe.js';
import { implicitAdvice } from '../implicit/advice.js';
import { ImplicitStepper } from '../implicit/stepper.js';
import { Marcher } from '../march/marcher.js';
import { findPoint } from '../mesh/points.js';
import { CaseError } from '../messages/errors.js';
import { brief } from '../messages/phrases.js';
import { describeDistribution } from '../output/distribution.js';
import { momentOf, record } from '../output/history.js';
import { sampleCell } from '../output/sample.js';
import { Recorder } from '../output/series.js';
import type { Distribution, Moment } from '../output/types.js';
import { guessFrom } from '../problem/guess.js';
import { createProblem, withGrid, type Known, type Problem } from '../problem/problem.js';
import type { Start } from '../problem/start.js';
import { judgeWhole } from '../ranks/gather.js';
import { Subdomain } from '../ranks/subdomain.js';
import { loadElementary } from '../runtime/kernels.js';
import { MEMORY_LIMIT } from '../runtime/memory.js';
import type { Resources } from '../state/flow-state.js';
import { SteadyIteration } from '../steady/iteration.js';
import { axisSettingsOf } from '../velocity/grid.js';
import { boundaryWarnings } from './boundary-warnings.js';
import { SLOW_EXCHANGE, laggingFluid, moleculeAsAtom, watchSpecificHeats } from './gas-warnings.js';
import { VibrationWatch, checkWallHeat } from './wall-watch.js';
import { coarseBox, warningsAtStart } from './warnings.js';

const STEPS_BETWEEN_LOOKS = 8;
const UNEVALUATED =
  "The sweeps never came near enough to use the Boltzmann operator, so this state is one of Shakhov's model.";

export class Run {
  readonly engine: Engine;
  readonly history: Moment[] = [];
  readonly recorder = new Recorder();
  readonly vibration: VibrationWatch;
  /** Wall time of solving. */
  seconds = 0;
  /** The case as the user gave it. `accuracy` may have refined it into `input`. */
  given: Case;
  /** Whether the outputs that were sent are those of a coarser run. */
  owesOutputs = false;

  constructor(
    readonly input: Case,
    flow: Subdomain,
    /** The checkpoint format whose defaults it keeps. */
    readonly began = VERSION,
  ) {
    const { settings } = flow.problem;
    this.given = input;
    this.vibration = new VibrationWatch(flow.problem);
    this.engine =
      settings.steady && isSwept(settings)
        ? new SteadyIteration(flow, settings.steady)
        : new (isImplicit(settings) ? ImplicitStepper : Marcher)(flow);
  }

  get convergence(): Convergence | undefined {
    return this.engine.convergence;
  }

  get flow(): Subdomain {
    return this.engine.flow;
  }

  /** Whether it has reached the end that its case gives. */
  get isFinished(): boolean {
    const { clock, problem } = this.flow;
    return (
      this.convergence?.isOver(clock.steps) ?? clock.time >= (problem.settings.time.end ?? Infinity)
    );
  }

  async start(earlier?: Subdomain): Promise<void> {
    await this.engine.start(earlier);
    this.flow.problem.warnings.push(
      ...warningsAtStart(this.flow),
      ...moleculeAsAtom(this.flow.problem),
      ...laggingFluid(this.flow.problem),
      ...implicitAdvice(this.flow, this.engine.timeStep),
    );
    watchSpecificHeats(this.flow);
    record(this.history, this.flow);
    this.recorder.record(this.flow, true);
  }

  /** One step, which does not pass `target`, or one sweep. */
  async step(target: number): Promise<void> {
    const before = this.flow.clock.time;
    await this.engine.step(target);
    const { flow } = this;
    const {
      clock,
      problem: { settings },
    } = flow;
    this.vibration.follow(flow, clock.time - before);
    // The iterates of steady sweeps are no gas until the last.
    const isLook = usesSweeps(settings)
      ? isImplicit(settings)
      : clock.steps % STEPS_BETWEEN_LOOKS === 0;
    if (isLook || this.isFinished) {
      watchSpecificHeats(flow);
      checkWallHeat(flow);
    }
    record(this.history, flow);
    this.recorder.record(flow, clock.time >= nextOutputTime(settings.output, before));
  }

  /** None for a fluid model, which has no velocity grid, or on a rank that has no observation. */
  distributionsAt(
    points: readonly (readonly number[])[],
    observation: Observation | undefined,
  ): Distribution[] {
    const { engine, flow } = this;
    const places = points.map((point) => findPoint(flow.problem.mesh, point));
    const measure = (): Distribution[] =>
      places.flatMap(({ cell, weights }, index) => {
        const found = probe(flow, cell, weights);
        return found && observation
          ? describeDistribution(
              flow.problem,
              points[index],
              sampleCell(flow.problem.gas, observation, cell, weights),
              found,
            )
          : [];
      });
    return engine.withDistributions(
      places.map(({ cell }) => cell),
      measure,
    );
  }

  /** Whether the next step would be cut short to land on a time. */
  landsOn(target: number): boolean {
    const { timeStep } = this.engine;
    return timeStep !== undefined && this.flow.clock.fit(timeStep, target) < timeStep;
  }

  /** What there is to say of the run once it has ended. All ranks take part. */
  judge(): string[] {
    const { convergence, flow } = this;
    // A caller may steer on beyond the end, and that is no end.
    if (!this.isFinished || flow.clock.time > (flow.problem.settings.time.end ?? Infinity))
      return [];
    if (!convergence || convergence.hasConverged) {
      const history = [...this.history, momentOf(flow)];
      const warnings = judgeWhole(flow, (conserved) =>
        boundaryWarnings({ problem: flow.problem, conserved }, history),
      );
      warnings.push(
        ...(this.engine.doubts ?? []),
        ...coarseBox(flow.problem).filter((each) => !flow.problem.warnings.includes(each)),
      );
      if (!convergence || convergence.meetsTolerance) return warnings;
      return [
        ...warnings,
        `In gas this dense${flow.problem.gas.bulkViscosity > SLOW_EXCHANGE ? ', or this slow to exchange its internal energy' : ''}, rounding keeps the residual at ${brief(convergence.residual, 2)}, which is above steady.tolerance.`,
      ];
    }
    const why = convergence.hasStalled
      ? 'and has stopped falling'
      : 'which is steady.maxIterations';
    return [
      `The run did not converge: the residual is ${brief(convergence.residual, 2)} after ${flow.clock.steps} iterations, ${why}. A shock that nothing holds in place, or a wake that sheds vortices, has no steady state; otherwise try a finer mesh or a higher degree.`,
      ...(this.engine.evaluations === 0 ? [UNEVALUATED] : []),
    ];
  }
}

export async function problemFor(
  input: Case,
  { communicator, memory = MEMORY_LIMIT }: Resources,
  known?: Known,
): Promise<Problem> {
  return createProblem(input, await loadElementary(), memory * (communicator?.size ?? 1), known);
}

/** A run of the same case on another mesh or grid. A steady one starts from its state. */
interface Origin {
  flow: Subdomain;
  /** Whether to begin on its velocity grid, which may have grown. */
  keepsGrid: boolean;
  isBrief?: boolean;
}

async function createFlow(
  input: Case,
  resources: Resources,
  { origin, start }: Beginning,
): Promise<Subdomain> {
  const { grid, hasRegridded = false } = origin?.keepsGrid ? origin.flow.problem : {};
  // Only new spots make a shape's mesh anew.
  const earlier = origin?.flow.problem;
  const tessellation =
    earlier?.settings.mesh.spots?.length === input.mesh.spots?.length
      ? earlier?.tessellation
      : undefined;
  // A transient whose grid grew on the way repeats that, or else it would differ by the grid as well.
  const inherits = grid && (Boolean(input.steady) || !hasRegridded);
  const problem = {
    ...(await problemFor(input, resources, {
      firstGrid: inherits ? axisSettingsOf(grid) : undefined,
      tessellation,
      start: start ?? earlier?.start,
    })),
    isBrief: origin?.isBrief,
  };
  return Subdomain.create(
    inherits ? withGrid({ ...problem, hasRegridded }, axisSettingsOf(grid)) : problem,
    resources,
  );
}

interface Beginning {
  origin?: Origin;
  /** A transient's initial state, or a guess at a steady one. */
  start?: Start;
  /** Whether it goes to its end by itself, and so gets an estimate unasked if it is swept. */
  isUnattended?: boolean;
}

export async function startRun(
  given: Case,
  resources: Resources,
  { origin, start, isUnattended }: Beginning = {},
): Promise<Run> {
  const checked = checkCase(given);
  const input = isUnattended ? withDefaultAccuracy(checked) : checked;
  let flow: Subdomain;
  try {
    flow = await createFlow(input, resources, { origin, start });
  } catch (error) {
    const marching = error instanceof CaseError && asMarchingHybrid(checked);
    if (!marching) throw error;
    return startRun(marching, resources, { start });
  }
  let run: Run | undefined;
  try {
    if (start && input.steady) flow.setConserved(guessFrom(start, flow.problem));
    run = new Run(input, flow);
    await run.start(input.steady ? origin?.flow : undefined);
    return run;
  } catch (error) {
    (run?.flow ?? flow).dispose();
    throw error;
  }
}
