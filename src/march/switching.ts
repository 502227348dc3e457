// Decides, before each step of a hybrid, which cells are kinetic.
import type { FullHybridSettings, ThresholdSettings } from '../case/defaults.js';
import { Task } from '../generated/layouts.js';
import type { Subdomain } from '../ranks/subdomain.js';
import { listCells } from '../ranks/work-lists.js';
import { makeFluid, makeKinetic } from '../state/kinetic-cells.js';
import { ErrorBudget } from './error-budget.js';
import { ForcedZone } from './forced-zone.js';

// Measuring a departure costs half an update, and staying kinetic a little longer does no harm.
const STEPS_BETWEEN_RELEASES = 4;
// The threshold of the relative indicator wavers, so a cell turns fluid only some way below it.
const RELEASE_SHARE = 0.8;
// The Boltzmann operator's penalty has the true viscosity and conductivity, and most of Burnett's terms too. So it serves at this many times a fluid's risk.
const MODEL_LEEWAY = 6;

export class Switching {
  private readonly zone: ForcedZone;
  private readonly mustBeKinetic: Uint8Array;
  /** Of the relative indicator, or else the fixed ones. */
  private readonly thresholds: ErrorBudget | ThresholdSettings;
  private hasChanged = true;
  /** On any rank, at any time. */
  private readonly hasFreeCells: boolean;

  /** A cell whose rate as a fluid is above `mostFluidRate` is kinetic. */
  constructor(
    private readonly flow: Subdomain,
    settings: FullHybridSettings,
    private readonly mostFluidRate: number,
  ) {
    this.thresholds =
      settings.indicator === 'relative' ? new ErrorBudget(flow, settings.tolerance) : settings;
    this.zone = new ForcedZone(flow.problem);
    this.mustBeKinetic = new Uint8Array(flow.storage.capacity);
    this.hasFreeCells =
      this.zone.moves || flow.problem.mesh.gasCells.some((cell) => !this.zone.isForced[cell]);
    this.listFreeCells();
  }

  /** After the zone or this rank's cells have changed. */
  listFreeCells(): void {
    const { all, free } = this.flow.storage.lists;
    free.clear();
    for (const cell of all.listed) {
      this.mustBeKinetic[cell] = this.zone.isForced[this.flow.part.places[cell]];
      if (!this.mustBeKinetic[cell]) free.push(cell);
    }
  }

  /** Leaves the gradients and rates current in every fluid cell. */
  async switchModels(releasesCells: boolean): Promise<void> {
    const { flow } = this;
    const { all, halo, picked } = flow.storage.lists;
    if (this.zone.moves) {
      this.zone.moveTo(flow.clock.time, flow.division?.cellsOf(flow.ranks.rank));
      this.listFreeCells();
    }
    if (this.hasFreeCells) await flow.run(Task.GradientsAndCentres, all);
    flow.runHere(Task.Centres, halo);
    const { toKinetic, toFluid } = await this.measureCells();
    this.markTroubledCells(toKinetic);
    const mostModelled = (this.thresholds instanceof ErrorBudget ? MODEL_LEEWAY : 1) * toKinetic;
    const mild = flow.problem.resolution && this.freeCellsUpTo(mostModelled);

    if (releasesCells && flow.clock.steps % STEPS_BETWEEN_RELEASES === 0) {
      // Only cells below the breakdown threshold are tested, or they would turn kinetic again at once.
      this.pickCalmCells(this.thresholds instanceof ErrorBudget ? toFluid : toKinetic);
      await flow.run(Task.Departure, picked);
      this.releasePickedCells(toFluid);
    }

    try {
      this.claimCells();
    } finally {
      // At the start, the distribution is known: it is the Maxwellian of the initial state.
      await flow.run(flow.clock.steps === 0 ? Task.StartAtEquilibrium : Task.StartKinetic, picked);
    }
    if (flow.halo.exchangeKinds() || this.hasChanged) listCells(flow);
    this.hasChanged = false;
    // A choice that flickers would keep a steady run from settling.
    if (mild) await this.spareOperator(releasesCells ? mild : new Int32Array(), mostModelled);
  }

  private freeCellsUpTo(mostMeasure: number): Int32Array {
    const { lists, measures } = this.flow.storage;
    return lists.free.listed.filter((cell) => measures.values[cell] <= mostMeasure);
  }

  /** A kinetic cell that is nearly a fluid, by its gradients and by its distribution, takes the penalty alone. */
  private async spareOperator(mild: Int32Array, mostMeasure: number): Promise<void> {
    const { flow } = this;
    const { lists, measures, skipsRemainder } = flow.storage;
    lists.picked.set(mild.filter((cell) => flow.isKinetic(cell)));
    await flow.run(Task.Departure, lists.picked);
    skipsRemainder.values.fill(0);
    for (const cell of lists.picked.listed)
      skipsRemainder.values[cell] = Number(measures.values[cell] <= mostMeasure);
  }

  /** Finds the indicator and the rate of each free cell, and gives the thresholds for them. */
  private async measureCells(): Promise<{ toKinetic: number; toFluid: number }> {
    const { flow, thresholds } = this;
    if (!this.hasFreeCells) return { toKinetic: 0, toFluid: 0 };
    if (thresholds instanceof ErrorBudget) thresholds.writeAmplitudes();
    else if (thresholds.indicator === 'realizability') flow.halo.exchangeGradients();
    await flow.run(Task.BreakdownAndRate, flow.storage.lists.free);
    if (!(thresholds instanceof ErrorBudget)) return thresholds;
    const toKinetic = thresholds.threshold();
    return { toKinetic, toFluid: RELEASE_SHARE * toKinetic };
  }

  private markTroubledCells(toKinetic: number): void {
    const { lists, measures, rates } = this.flow.storage;
    const { items, length } = lists.free;
    for (let index = 0; index < length; index++) {
      const cell = items[index];
      const isCalm = measures.values[cell] <= toKinetic && rates.values[cell] <= this.mostFluidRate;
      this.mustBeKinetic[cell] = Number(!isCalm);
    }
  }

  private pickCalmCells(mostMeasure: number): void {
    const { values } = this.flow.storage.measures;
    const { kinetic, waiting, picked } = this.flow.storage.lists;
    picked.clear();
    for (const { items, length } of [kinetic, waiting]) {
      for (let index = 0; index < length; index++)
        if (!this.mustBeKinetic[items[index]] && values[items[index]] <= mostMeasure)
          picked.push(items[index]);
    }
  }

  private releasePickedCells(toFluid: number): void {
    const { lists, measures } = this.flow.storage;
    const { items, length } = lists.picked;
    for (let index = 0; index < length; index++) {
      if (!(measures.values[items[index]] <= toFluid)) continue;
      makeFluid(this.flow, items[index]);
      this.hasChanged = true;
    }
  }

  /** Picks the fluid cells that must turn kinetic. */
  private claimCells(): void {
    const { fluid, picked } = this.flow.storage.lists;
    const { items, length } = fluid;
    picked.clear();
    for (let index = 0; index < length; index++) {
      if (!this.mustBeKinetic[items[index]]) continue;
      makeKinetic(this.flow, items[index]);
      picked.push(items[index]);
      this.hasChanged = true;
    }
  }
}
