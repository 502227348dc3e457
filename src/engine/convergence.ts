// What a steady run knows of how far it has converged.

export interface Residual {
  iteration: number;
  /** The distance from where the iteration will end, relative to the local pressure, thermal speed and temperature. */
  residual: number;
}

const FLOOR_ITERATIONS = 8;

export class Convergence {
  readonly history: Residual[] = [];

  constructor(
    private readonly settings: { tolerance: number; maxIterations: number },
    /** Below this, rounding may keep the residual from falling. */
    private readonly floor = 0,
  ) {}

  /** The least residual in a stretch of the history. */
  private least(from: number, to?: number): number {
    return this.history
      .slice(from, to)
      .reduce((best, { residual }) => Math.min(best, residual), Infinity);
  }

  private get restsOnFloor(): boolean {
    return (
      this.residual < this.floor &&
      this.history.slice(-3 * FLOOR_ITERATIONS).every(({ residual }) => residual < 1) &&
      this.least(-FLOOR_ITERATIONS) > 0.5 * this.least(-3 * FLOOR_ITERATIONS, -FLOOR_ITERATIONS)
    );
  }

  get residual(): number {
    return this.history.at(-1)?.residual ?? 1;
  }

  /** Twice running, because one small estimate can be luck. */
  get meetsTolerance(): boolean {
    return (
      this.history.length > 1 &&
      this.history.slice(-2).every(({ residual }) => residual <= this.settings.tolerance)
    );
  }

  get hasConverged(): boolean {
    return this.meetsTolerance || this.restsOnFloor;
  }

  /** No progress in the last two thirds of a long run. */
  get hasStalled(): boolean {
    const { history } = this;
    if (history.length < 600 || history.length % 50 !== 0) return false;
    const third = Math.floor(history.length / 3);
    return this.least(third) > 0.9 * this.least(0, third);
  }

  isOver(iterations: number): boolean {
    return this.hasConverged || this.hasStalled || iterations >= this.settings.maxIterations;
  }
}

/** Sums a geometric series: the last change over 1 − the factor by which changes are shrinking. */
export function remainingError(changes: readonly number[], slowest: number, fastest = 0): number {
  const recent = changes.slice(-4);
  const last = Math.max(...recent.slice(-2));
  const earlier = Math.max(...recent.slice(0, 2));
  const factor = recent.length === 4 && earlier > 0 ? Math.sqrt(last / earlier) : slowest;
  return last / (1 - Math.max(fastest, Math.min(slowest, factor)));
}
