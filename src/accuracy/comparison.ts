// Sets richer runs beside the one that is being judged. Only the first rank has one of these.
import type { Observation } from '../engine/observe.js';
import { Interpolation } from '../mesh/interpolation.js';
import type { Mesh } from '../mesh/mesh.js';
import { faceLoads, summariseLoads } from '../output/loads.js';
import type { Summary } from '../output/types.js';
import type { Problem } from '../problem/problem.js';
import { answerOf, subtract, type Answer } from './answer.js';
import { SAFETY, estimateFrom, type Contribution, type Estimate } from './bars.js';
import type { ErrorSource } from './richer.js';
import { Scales } from './scales.js';

// A richer steady run stops once what it has yet to move is this share of the bar, or too small to matter.
const SETTLED_SHARE = 0.5;
const NEGLIGIBLE = 1e-7;
// The factor by which its changes shrink is taken to lie between these.
const [FASTEST, SLOWEST] = [0.4, 0.97];

/** One richer run, as it is looked at again and again. */
export class Trial {
  difference: Answer | undefined;
  /** How far each quantity has yet to move. */
  remaining: Float64Array | undefined;
  private lastChange = Infinity;

  constructor(
    private readonly comparison: Comparison,
    readonly source: ErrorSource,
    readonly interpolation: Interpolation,
  ) {}

  /** Returns whether the difference is known well enough. */
  look(problem: Problem, observation: Observation): boolean {
    const { answer, scales, contributions } = this.comparison;
    const earlier = this.difference;
    this.difference = subtract(answerOf(problem, observation, this.interpolation), answer);
    if (!earlier) return false;
    const changes = scales.sizesOf(subtract(this.difference, earlier));
    const change = changes.reduce(
      (total, size, at) => total + size / scales.quantities[at].scale,
      0,
    );
    const isFirst = this.lastChange === Infinity;
    const factor = Math.max(FASTEST, Math.min(SLOWEST, change / this.lastChange || 0));
    const sizes = scales.sizesOf(this.difference);
    this.lastChange = change;
    this.remaining = changes.map((size) => (size * factor) / (1 - factor));
    return (
      !isFirst &&
      this.remaining.every((left, at) => {
        const bar = contributions.reduce(
          (total, other) => total + other.sizes[at],
          SAFETY[this.source] * sizes[at],
        );
        return left <= SETTLED_SHARE * bar + NEGLIGIBLE * scales.quantities[at].scale;
      })
    );
  }
}

export class Comparison {
  readonly answer: Answer;
  readonly scales: Scales;
  readonly contributions: Contribution[] = [];
  private readonly boundaries: Summary['boundaries'];
  /** What half the step changed. */
  private ofStep: Answer | undefined;

  constructor(
    readonly problem: Problem,
    readonly observation: Observation,
    residual: number,
  ) {
    const faces = faceLoads(problem, observation);
    this.boundaries = summariseLoads(problem, faces);
    this.answer = answerOf(problem, observation, new Interpolation(problem.mesh, problem.mesh));
    this.scales = new Scales(problem, this.answer, faces, residual);
  }

  begin(source: ErrorSource, mesh: Mesh): Trial {
    return new Trial(this, source, new Interpolation(this.problem.mesh, mesh));
  }

  /** `stepRatio` is the richer run's step over this one's. */
  conclude({ source, difference, remaining }: Trial, stepRatio: number): void {
    if (!difference) return;
    const { math, settings } = this.problem;
    const gain = (ratio: number): number => 1 - math.pow(ratio, settings.time.order);
    const own = this.ofStep
      ? subtract(difference, this.ofStep, gain(stepRatio) / gain(0.5))
      : difference;
    if (source === 'step' && !settings.steady) this.ofStep = difference;
    const sizes = Array.from(
      this.scales.sizesOf(own),
      (size, at) => SAFETY[source] * size + (remaining?.[at] ?? 0),
    );
    this.contributions.push({ source, sizes });
  }

  get estimate(): Estimate {
    return estimateFrom(this.problem, this.boundaries, this.scales, this.contributions);
  }
}
