// Everything that one sweep hands to the next, as one vector of numbers of about unit size.
import { CONSERVED, type Primitive } from '../gas/variables.js';
import { Memory } from '../generated/layouts.js';
import type { FlowState } from '../state/flow-state.js';
import { GAS_VALUES, gasIndex } from '../state/gas-values.js';
import type { SweepLayout } from '../state/sweep-layout.js';
import { countVelocities } from '../velocity/grid.js';
import { distributionBytes, quadrantBytes } from '../velocity/layout.js';
import { gasNodesOf, readGas, writeGas } from './gases.js';

// The moments beyond the conserved ones on which each model's target depends.
const DEPARTURES = {
  bgk: [],
  shakhov: ['heatX', 'heatY'],
  'es-bgk': ['stressXX', 'stressXY', 'stressYY'],
} as const;

/** A stretch of the kernels' memory, and the sizes of its even and odd entries. */
interface Stretch {
  values: Float64Array;
  sizes: readonly number[];
}

export class Unknowns {
  readonly length: number;
  /** The leading entries: pressure, ux, uy and temperature at each gas node. */
  readonly stateLength: number;
  private readonly nodes: Int32Array;
  private readonly departures: number[];
  private readonly stretches: Stretch[] = [];

  /** `scales` is the gas, [cell][node], against which the sizes are measured. */
  constructor(
    private readonly flow: FlowState,
    layout: SweepLayout,
    private readonly scales: Float64Array,
  ) {
    const { mesh, gas, grid, force } = flow.problem;
    const { plan } = flow.storage;
    this.nodes = gasNodesOf(mesh);
    this.departures = DEPARTURES[gas.collision].map(gasIndex);
    const sizesIn = (cell: number): number[] => {
      const { density, temperature } = readGas(scales, cell * mesh.nodes);
      const size = (2 * density) / Math.sqrt(grid ? countVelocities(grid) : 1);
      return [size, size * temperature];
    };
    for (const { cell, side, memory, towards, excess } of layout.cuts) {
      const points = mesh.faceBasis(side).nodes.length;
      if (memory === Memory.Mass)
        this.stretches.push({
          values: plan.doublesAt(excess, points * Float64Array.BYTES_PER_ELEMENT),
          sizes: [1, 1],
        });
      for (let run = 0; memory === Memory.Distribution && run < 4 * points; run++) {
        const [point, quadrant] = [run >> 2, run & 3];
        if (
          ((quadrant >> (towards >> 1)) & 1) !== (towards & 1) ||
          quadrant >= 2 * (grid?.axes.length ?? 0)
        )
          continue;
        const address = excess + point * distributionBytes(grid) + quadrant * quadrantBytes(grid);
        this.stretches.push({
          values: plan.doublesAt(address, quadrantBytes(grid)),
          sizes: sizesIn(cell),
        });
      }
    }
    for (const node of force ? this.nodes : []) {
      const cell = Math.floor(node / mesh.nodes);
      this.stretches.push({
        values: flow.distributionAt(cell, node % mesh.nodes),
        sizes: sizesIn(cell),
      });
    }
    this.stateLength = CONSERVED * this.nodes.length;
    this.length = this.stretches.reduce(
      (sum, { values }) => sum + values.length,
      this.stateLength + this.departures.length * this.nodes.length,
    );
  }

  private departureSize({ density, temperature }: Primitive): number {
    return (
      density *
      temperature *
      (this.flow.problem.gas.collision === 'shakhov' ? Math.sqrt(temperature) : 1)
    );
  }

  read(): Float64Array {
    const gases = this.flow.storage.observations.values;
    const vector = new Float64Array(this.length);
    let [front, at] = [0, this.stateLength];
    for (const node of this.nodes) {
      const { density, ux, uy, temperature } = readGas(gases, node);
      const scale = readGas(this.scales, node);
      vector[front++] = (density * temperature) / (scale.density * scale.temperature);
      vector[front++] = ux / Math.sqrt(scale.temperature);
      vector[front++] = uy / Math.sqrt(scale.temperature);
      vector[front++] = temperature / scale.temperature;
      for (const index of this.departures)
        vector[at++] = gases[node * GAS_VALUES + index] / this.departureSize(scale);
    }
    for (const { values, sizes } of this.stretches) {
      for (let index = 0; index < values.length; index++)
        vector[at++] = values[index] / sizes[index & 1];
    }
    return vector;
  }

  write(vector: Float64Array): void {
    const { storage } = this.flow;
    let [front, at] = [0, this.stateLength];
    for (const node of this.nodes) {
      const scale = readGas(this.scales, node);
      writeGas(storage, node, {
        density: (scale.density * vector[front]) / vector[front + 3],
        ux: vector[front + 1] * Math.sqrt(scale.temperature),
        uy: vector[front + 2] * Math.sqrt(scale.temperature),
        temperature: vector[front + 3] * scale.temperature,
      });
      front += CONSERVED;
      for (const index of this.departures)
        storage.observations.values[node * GAS_VALUES + index] =
          vector[at++] * this.departureSize(scale);
    }
    for (const { values, sizes } of this.stretches) {
      for (let index = 0; index < values.length; index++)
        values[index] = vector[at++] * sizes[index & 1];
    }
  }
}
