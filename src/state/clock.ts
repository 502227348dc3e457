// A step within this share of the time left is taken to land, so that rounding adds no sliver.
const LANDING_TOLERANCE = 1e-7;

/** Counts equal steps rather than adding them up, so that rounding does not pile up. */
export class Clock {
  time = 0;
  steps = 0;
  /** The sum over the steps of the share of kinetic cells. */
  kineticSteps = 0;
  private origin = 0;
  private stride = 0;
  private strides = 0;

  get state() {
    const { time, steps, kineticSteps, origin, stride, strides } = this;
    return { time, steps, kineticSteps, origin, stride, strides };
  }

  /** The next step towards a target: the one wanted, or what is left. */
  fit(wanted: number, target: number): number {
    const left = target - this.time;
    return left < wanted * (1 - LANDING_TOLERANCE) ? left : wanted;
  }

  tick(step: number, target: number, kineticShare: number): void {
    if (step !== this.stride) {
      this.origin = this.time;
      this.stride = step;
      this.strides = 0;
    }
    const reached = this.origin + ++this.strides * step;
    this.time = target - reached <= step * LANDING_TOLERANCE ? target : reached;
    this.steps++;
    this.kineticSteps += kineticShare;
  }
}
