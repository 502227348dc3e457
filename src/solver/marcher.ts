// Marches a solver through time.
import { brief } from '../errors.js';
import { Task } from '../generated/layouts.js';
import { listRegions, makeKinetic } from './regions.js';
import type { Solver } from './solver.js';
import { kineticRate, safeShare } from './stability.js';
import { Switching } from './switching.js';
import { startOf } from './tableau.js';

export class Marcher {
  /** The next step, unless it has to land on a time. */
  wantedStep = 0;
  private readonly switching: Switching | undefined;
  private readonly kineticRate: number;
  private readonly isViscous: boolean;

  private constructor(readonly solver: Solver) {
    const { mesh, grid, settings } = solver.problem;
    this.kineticRate = grid ? kineticRate(mesh, grid) : 0;
    this.isViscous = settings.model !== 'euler';
    // A cell turns kinetic rather than halve an automatic step, or be unstable at a fixed one.
    const { step } = settings.time;
    const mostFluidRate =
      step === undefined ? 2 * this.kineticRate : Math.max(1 / step, this.kineticRate);
    this.switching = settings.hybrid && new Switching(solver, settings.hybrid, mostFluidRate);
  }

  static async start(solver: Solver): Promise<Marcher> {
    const marcher = new Marcher(solver);
    if (solver.problem.settings.model === 'kinetic')
      for (const cell of solver.storage.sweepOrder) makeKinetic(solver, cell);
    listRegions(solver);
    await solver.run(Task.StartAtEquilibrium, solver.storage.lists.kinetic);
    await marcher.prepare();
    return marcher;
  }

  /** One step towards a time, which it does not pass. */
  async step(target: number): Promise<void> {
    const { solver } = this;
    const { clock, storage } = solver;
    const { kinetic, fluid, sharedSides, all } = storage.lists;
    const step = clock.fit(this.wantedStep, target);
    for (let stage = 0; stage < storage.tableau.transport.length; stage++) {
      this.beginStage(stage, step);
      if (stage > 0 && this.isViscous) await solver.run(Task.Gradients, fluid);
      await solver.run(Task.ShareTraces, sharedSides);
      await solver.run(Task.AdvanceKinetic, kinetic);
      await solver.run(Task.FluidFluxes, fluid);
      await solver.run(Task.AdvanceFluid, fluid);
    }
    clock.tick(step, target, kinetic.length / all.length);
    await this.prepare();
  }

  /** Between steps, the models, the gradients and the next step are those of the present state. */
  private async prepare(): Promise<void> {
    const { solver } = this;
    const { fluid } = solver.storage.lists;
    if (this.switching) await this.switching.switchModels();
    else if (this.isViscous) await solver.run(Task.Gradients, fluid);
    const { mesh, settings } = solver.problem;
    const { step, cfl = 1, order } = settings.time;
    this.wantedStep = step ?? (cfl * safeShare(mesh, order)) / (await this.largestRate());
    if (!(solver.clock.time + this.wantedStep > solver.clock.time)) {
      throw solver.error(
        `the step has shrunk to ${brief(this.wantedStep)}, which no longer advances the time`,
      );
    }
  }

  private async largestRate(): Promise<number> {
    const { lists, rates } = this.solver.storage;
    if (!this.switching) await this.solver.run(Task.FluidRate, lists.fluid);
    let rate = this.kineticRate;
    for (let index = 0; index < lists.fluid.length; index++)
      rate = Math.max(rate, rates.values[lists.fluid.items[index]]);
    return rate;
  }

  private beginStage(index: number, step: number): void {
    const { stage, tableau, transportShares, collisionShares } = this.solver.storage;
    stage.index = index;
    stage.transportStep = step * tableau.transport[index][index];
    stage.collisionStep = step * tableau.collision[index][index];
    stage.transportShares = transportShares[index];
    stage.collisionShares = collisionShares[index];
    this.solver.updateBoundaries(this.solver.clock.time + step * startOf(tableau, index));
  }
}
