// Shares a hybrid's tolerance out among its cells. assembly/indicators/relative.ts gives each cell's
// risk; the least risky cells are fluid, as many as keep the L² norm of their risks within the tolerance.
//
// Terms are rounded to a fixed grid before they are added, so sums are exact and do not depend on the ranks.
import { CONSERVED } from '../gas/variables.js';
import { Task } from '../generated/layouts.js';
import type { FlowState } from '../state/flow-state.js';

// The weakest field is measured against no less than this share of the strongest.
const WEAKEST_SHARE = 1e-3;
// A flow fainter than this is rounding.
const FAINTEST = 1e-9;
// Risks are counted in bins, four to an octave, from 1/16 of the tolerance to 16 times it.
const BINS = 32;
const BIN_RATIO = Math.sqrt(Math.SQRT2);
const BIN_TOPS = [1 / 16];
while (BIN_TOPS.length <= BINS) BIN_TOPS.push(BIN_TOPS[BIN_TOPS.length - 1] * BIN_RATIO);

/** To a multiple of 2⁻⁴⁰, in which sums up to 2¹² are exact. */
const rounded = (term: number): number => term + 6144 - 6144;

export class ErrorBudget {
  /** [cell of the whole mesh]: its share of the gas's volume. */
  private readonly weights: Float64Array;
  private readonly extremes = new Float64Array(2 * CONSERVED);
  private readonly sums = new Float64Array(2 * CONSERVED);
  private readonly bins = new Float64Array(BIN_TOPS.length);

  constructor(
    private readonly flow: FlowState,
    private readonly tolerance: number,
  ) {
    const { mesh } = flow.problem;
    const volume = mesh.gasCells.reduce((sum, cell) => sum + mesh.volume(cell), 0);
    this.weights = new Float64Array(mesh.cells).map((_, cell) => mesh.volume(cell) / volume);
  }

  /** Leaves the mean of density, ux, uy and temperature in `sums`, and then the variance of each. */
  private measureFields(): void {
    const { extremes, sums, weights } = this;
    const {
      part: { own, places },
      ranks,
      storage,
    } = this.flow;
    const { values } = storage.centres;
    for (let field = 0; field < CONSERVED; field++) {
      let [most, least] = [-Infinity, Infinity];
      for (let index = 0; index < own.length; index++) {
        const value = values[own[index] * CONSERVED + field];
        if (value > most) most = value;
        if (value < least) least = value;
      }
      extremes[field] = most;
      extremes[CONSERVED + field] = -least;
    }
    ranks.reduceEach(extremes, 'largest');
    for (let field = 0; field < CONSERVED; field++) {
      const [least, range] = [
        -extremes[CONSERVED + field],
        extremes[field] + extremes[CONSERVED + field],
      ];
      let [sum, squares] = [0, 0];
      for (let index = 0; index < own.length && range > 0; index++) {
        const height = (values[own[index] * CONSERVED + field] - least) / range;
        const term = weights[places[own[index]]] * height;
        sum += rounded(term);
        squares += rounded(term * height);
      }
      sums[field] = sum;
      sums[CONSERVED + field] = squares;
    }
    ranks.reduceEach(sums, 'sum');
    for (let field = 0; field < CONSERVED; field++) {
      const range = extremes[field] + extremes[CONSERVED + field];
      sums[CONSERVED + field] =
        range * range * Math.max(0, sums[CONSERVED + field] - sums[field] * sums[field]);
      sums[field] = range * sums[field] - extremes[CONSERVED + field];
    }
  }

  /** Tells the kernels how strong the flow is, once they have described the centres. */
  writeAmplitudes(): void {
    const { flow, sums } = this;
    const { indicators, meanGas, lists } = flow.storage;
    this.measureFields();
    const [density, temperature, thermal] = [sums[0], sums[3], Math.sqrt(sums[3])];
    const ofDensity = Math.sqrt(sums[4]) / density;
    const ofVelocity = Math.sqrt(sums[5] + sums[6]) / thermal;
    const ofTemperature = Math.sqrt(sums[7]) / temperature;
    const floor = WEAKEST_SHARE * Math.max(ofDensity, ofVelocity, ofTemperature, FAINTEST);
    indicators.perDensity = 1 / (density * Math.max(ofDensity, floor));
    indicators.perVelocity = 1 / (thermal * Math.max(ofVelocity, floor));
    indicators.perTemperature = 1 / (temperature * Math.max(ofTemperature, floor));
    indicators.elapsed = flow.clock.time;
    meanGas.density = density;
    meanGas.ux = sums[1];
    meanGas.uy = sums[2];
    meanGas.temperature = temperature;
    flow.runHere(Task.GridError, lists.once);
  }

  /** The highest risk that a fluid cell may have, once the kernels have estimated those of the free cells. */
  threshold(): number {
    const { bins, weights, tolerance } = this;
    const {
      part: { places },
      ranks,
      storage,
    } = this.flow;
    const { items, length } = storage.lists.free;
    const risks = storage.measures.values;
    bins.fill(0);
    for (let index = 0; index < length; index++) {
      const risk = risks[items[index]] / tolerance;
      if (!(risk <= BIN_TOPS[BINS])) continue;
      let bin = 0;
      while (risk > BIN_TOPS[bin]) bin++;
      bins[bin] += rounded(weights[places[items[index]]] * risk * risk);
    }
    ranks.reduceEach(bins, 'sum');
    let [bin, spent] = [0, bins[0]];
    while (bin < BINS && (spent += bins[bin + 1]) <= 1) bin++;
    return tolerance * BIN_TOPS[bin];
  }
}
