// Sets richer runs beside the one that is being judged. Only the first rank has one of these.
import { degreesOf, isImplicit } from '../case/defaults.js';
import type { Convergence } from '../engine/convergence.js';
import type { Observation } from '../engine/observe.js';
import { AXIS_NAMES } from '../mesh/axes.js';
import { interpolationBetween, type Interpolation } from '../mesh/interpolation.js';
import type { Mesh } from '../mesh/mesh.js';
import { faceLoads } from '../output/loads.js';
import { readingsOf } from '../output/series.js';
import type { Problem } from '../problem/problem.js';
import { answerOf, subtract, type Answer, type Measured } from './answer.js';
import { combine, estimateFrom, withSafety, type Contribution, type Estimate } from './bars.js';
import type { ErrorSource } from './richer.js';
import { Scales } from './scales.js';

// A richer steady run stops once what it has yet to move is this share of the bar, or too small to matter.
const SETTLED_SHARE = 0.5;
const NEGLIGIBLE = 1e-7;
// Where sweeps are dear, this share of the quantities may still be moving. Their bars are wider for it.
const MOST_UNSETTLED = 0.25;
// So few cells are far from their richer twins, and quick to sweep once more.
const FEW_CELLS = 500;
// More safety for constant cells, whose error falls by less than half until they are as thin as a free path.
const DEGREE_ZERO = 1.4;
// The factor by which its changes shrink is taken to lie between these.
const [FASTEST, SLOWEST] = [0.3, 0.97];

/** One richer run, as it is looked at again and again. */
class Trial {
  difference: Answer | undefined;
  /** How far each quantity has yet to move. */
  remaining: Float64Array | undefined;
  private lastChange = Infinity;
  private looks = 0;

  constructor(
    private readonly comparison: Comparison,
    readonly source: ErrorSource,
    readonly interpolation: Interpolation,
  ) {}

  /** Returns whether the difference is known well enough. */
  look(problem: Problem, observation: Observation): boolean {
    const { answer, scales, contributions, patience } = this.comparison;
    this.looks++;
    const earlier = this.difference;
    this.difference = subtract(answerOf(problem, observation, this.interpolation), answer);
    if (!earlier) return false;
    const changes = scales.sizesOf(subtract(this.difference, earlier));
    const change = changes.reduce(
      (total, size, at) => total + size / scales.quantities[at].scale,
      0,
    );

    const factor = Math.min(SLOWEST, Math.max(patience.factor, change / this.lastChange || 0));
    const bars = combine([
      ...contributions,
      { source: this.source, sizes: withSafety(this.source, scales.sizesOf(this.difference)) },
    ]);
    this.lastChange = change;
    this.remaining = changes.map((size) => (size * factor) / (1 - factor));
    const unsettled = this.remaining.filter(
      (left, at) => left > SETTLED_SHARE * bars[at] + NEGLIGIBLE * scales.quantities[at].scale,
    );
    const counted = scales.quantities.filter(({ scale }) => scale < Infinity);
    return (
      this.looks >= patience.looks && unsettled.length <= patience.unsettledShare * counted.length
    );
  }
}

/** A loose bar would mislead a refinement, and in 1D sweeps cost next to nothing. */
export function isThorough({ settings, mesh }: Problem): boolean {
  return typeof settings.accuracy === 'number' || mesh.dimensions === 1;
}

/** A richer run converges about as fast as its original did, and gets the looks in which that gained a digit. */
function patienceFor(problem: Problem, convergence: Convergence | undefined) {
  const { mesh, math } = problem;
  const digits = Math.max(1, -math.log10(Math.max(1e-14, convergence?.residual ?? 1)));
  const looks = (convergence?.history.length ?? 1) / digits;
  return {
    looks:
      Math.max(mesh.gasCells.length < FEW_CELLS ? 3 : 2, Math.round(looks)) +
      (isThorough(problem) ? 2 : 0),
    factor: Math.max(FASTEST, math.pow(0.1, 1 / looks)),
    unsettledShare: isThorough(problem) ? 0 : MOST_UNSETTLED,
  };
}

export class Comparison {
  readonly answer: Answer;
  readonly scales: Scales;
  readonly patience: ReturnType<typeof patienceFor>;
  readonly contributions: Contribution[] = [];
  private readonly measured: Measured;
  /** What half the step changed. */
  private ofStep: Answer | undefined;

  constructor(
    readonly problem: Problem,
    readonly observation: Observation,
    convergence: Convergence | undefined,
  ) {
    this.patience = patienceFor(problem, convergence);
    const faces = faceLoads(problem, observation);
    this.measured = readingsOf(problem, observation, faces);
    this.answer = answerOf(problem, observation, interpolationBetween(problem.mesh, problem.mesh));
    this.scales = new Scales(
      problem,
      this.answer,
      faces,
      this.measured,
      convergence?.residual ?? 0,
    );
  }

  begin(source: ErrorSource, mesh: Mesh): Trial {
    return new Trial(this, source, interpolationBetween(this.problem.mesh, mesh));
  }

  /** `stepRatio` is the richer run's step over this one's. */
  conclude({ source, difference, remaining }: Trial, stepRatio: number): void {
    if (!difference) return;
    const { math, settings } = this.problem;
    const gain = (ratio: number): number => 1 - math.pow(ratio, settings.time.order);
    // Implicit steps do not follow the mesh or the grid.
    const own =
      this.ofStep && !isImplicit(settings)
        ? subtract(difference, this.ofStep, gain(stepRatio) / gain(0.5))
        : difference;
    if (source === 'step' && !settings.steady) this.ofStep = difference;
    const isConstant = AXIS_NAMES.some(
      (name, axis) => name === source && degreesOf(settings)[axis] === 0,
    );
    const sizes = withSafety(source, this.scales.sizesOf(own)).map(
      (size, at) => (isConstant ? DEGREE_ZERO : 1) * size + (remaining?.[at] ?? 0),
    );
    this.contributions.push({ source, sizes });
  }

  get estimate(): Estimate {
    return estimateFrom(this.problem, this.measured, this.scales, this.contributions);
  }
}
