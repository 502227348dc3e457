// Decides, before each step of a hybrid, which cells are kinetic.
import type { FullHybridSettings } from '../case/defaults.js';
import { Task } from '../generated/layouts.js';
import type { Subdomain } from '../ranks/subdomain.js';
import { listCells } from '../ranks/work-lists.js';
import { makeFluid, makeKinetic } from '../state/kinetic-cells.js';
import { ForcedZone } from './forced-zone.js';

// Measuring a departure costs half an update, and staying kinetic a little longer does no harm.
const STEPS_BETWEEN_RELEASES = 4;

export class Switching {
  private readonly zone: ForcedZone;
  private readonly mustBeKinetic: Uint8Array;
  private hasChanged = true;
  /** On any rank, at any time. */
  private readonly hasFreeCells: boolean;

  /** A cell whose rate as a fluid is above `mostFluidRate` is kinetic. */
  constructor(
    private readonly flow: Subdomain,
    private readonly settings: FullHybridSettings,
    private readonly mostFluidRate: number,
  ) {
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
    const { all, halo, free, picked } = flow.storage.lists;
    if (this.zone.moves) {
      this.zone.moveTo(flow.clock.time, flow.division?.cellsOf(flow.ranks.rank));
      this.listFreeCells();
    }
    if (this.hasFreeCells) await flow.run(Task.GradientsAndCentres, all);
    flow.runHere(Task.Centres, halo);
    await flow.run(Task.BreakdownAndRate, free);
    this.markTroubledCells();

    if (releasesCells && flow.clock.steps % STEPS_BETWEEN_RELEASES === 0) {
      // Only cells below the breakdown threshold are tested, or they would turn kinetic again at once.
      this.pickCalmCells();
      await flow.run(Task.Departure, picked);
      this.releasePickedCells();
    }

    try {
      this.claimCells();
    } finally {
      // At the start, the distribution is known: it is the Maxwellian of the initial state.
      await flow.run(flow.clock.steps === 0 ? Task.StartAtEquilibrium : Task.StartKinetic, picked);
    }
    if (flow.halo.exchangeKinds() || this.hasChanged) listCells(flow);
    this.hasChanged = false;
  }

  private markTroubledCells(): void {
    const { lists, measures, rates } = this.flow.storage;
    const { items, length } = lists.free;
    const { toKinetic } = this.settings;
    for (let index = 0; index < length; index++) {
      const cell = items[index];
      const isCalm = measures.values[cell] <= toKinetic && rates.values[cell] <= this.mostFluidRate;
      this.mustBeKinetic[cell] = Number(!isCalm);
    }
  }

  private pickCalmCells(): void {
    const { kinetic, waiting, picked } = this.flow.storage.lists;
    picked.clear();
    for (const { items, length } of [kinetic, waiting]) {
      for (let index = 0; index < length; index++)
        if (!this.mustBeKinetic[items[index]]) picked.push(items[index]);
    }
  }

  private releasePickedCells(): void {
    const { lists, measures } = this.flow.storage;
    const { items, length } = lists.picked;
    for (let index = 0; index < length; index++) {
      if (!(measures.values[items[index]] <= this.settings.toFluid)) continue;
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
