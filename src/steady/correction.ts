// The synthetic step. A sweep moves the moments only one collision's worth, and what it leaves
// unbalanced is a source for the fluid equations, whose solution moves them the rest of the way.
import { freePathOf, viscosityOf } from '../gas/transport.js';
import { CONSERVED, conservedOf } from '../gas/variables.js';
import { NO_NEIGHBOUR, SIDES } from '../mesh/mesh.js';
import type { Problem } from '../problem/problem.js';
import type { Storage } from '../state/storage.js';
import type { Cut } from '../state/sweep-layout.js';
import { gasNodesOf, readGas, volumeOf, writeGas } from './gases.js';
import { accommodationsOf, type Region } from './invariants.js';
import type { State } from './linearised.js';
import { createFluidSolve, type FluidSolve } from './two-level.js';

// Of the slowest physical rate.
const DECAY = 0.01;
// In crossings of the domain at the thermal speed.
const CAUTIOUS_DECAY = 3;
// Of pressure, thermal speed and temperature. Beyond it, the linear equations are no guide.
const LARGEST_CORRECTION = 0.3;

export class Correction {
  private readonly nodes: Int32Array;
  private readonly solve: FluidSolve;
  /** [cell][axis]: the share of molecules that cross it without a collision. */
  private readonly transparencies: Float64Array;
  /** The equations are solved in units of the case's own density and temperature. */
  private readonly density: number;
  private readonly speed: number;

  /** Linearises about `gases`, [cell][node]. A cautious one is a short step in time, not the whole way. */
  constructor(
    private readonly problem: Problem,
    gases: Float64Array,
    bytes: number,
    isCautious: boolean,
  ) {
    const { mesh, gas, regime, math, force, boundaries } = problem;
    const density = (this.density = regime.density);
    const speed = (this.speed = Math.sqrt(gas.constant * regime.temperature));
    this.nodes = gasNodesOf(mesh);
    const viscosities = new Float64Array(mesh.cells * mesh.nodes);
    for (const node of this.nodes)
      viscosities[node] =
        viscosityOf(gas, readGas(gases, node).temperature, math) / (density * speed);
    const stateAt = (node: number): State => {
      const state = readGas(gases, node);
      return {
        density: state.density / density,
        ux: state.ux / speed,
        uy: state.uy / speed,
        temperature: state.temperature / (speed * speed),
        viscosity: viscosities[node],
      };
    };
    this.transparencies = new Float64Array(2 * mesh.cells).map((_, at) =>
      math.exp(
        -mesh.width(at >> 1, at & 1) /
          freePathOf(gas, readGas(gases, (at >> 1) * mesh.nodes), math),
      ),
    );
    const extents = [mesh.extent(0), mesh.extent(mesh.dimensions - 1)];
    const { viscosity, density: own } = stateAt(this.nodes[0]);
    const accommodations = accommodationsOf(problem);
    this.solve = createFluidSolve(
      {
        mesh,
        stateAt,
        prandtl: gas.prandtl,
        force: force?.values.map((value) => value / (speed * speed)),
        boundaries: boundaries.rules.map(({ kind }, face) => ({
          kind,
          accommodation: accommodations[face],
        })),
        decay: isCautious
          ? CAUTIOUS_DECAY / Math.max(...extents)
          : (DECAY * Math.min(viscosity / own, ...extents)) /
            (Math.max(...extents) * Math.max(...extents)),
      },
      bytes,
    );
  }

  /** The divergence of the fluxes that a sweep found equals its collision term, ν (before − after). */
  private addCollisions(sources: Float64Array, before: Float64Array, after: Float64Array): void {
    const { mesh, gas, math } = this.problem;
    for (const node of this.nodes) {
      const old = readGas(before, node);
      const rate =
        ((gas.collision === 'es-bgk' ? gas.prandtl : 1) * old.density * old.temperature) /
        viscosityOf(gas, old.temperature, math);
      const [from, to] = [conservedOf(old), conservedOf(readGas(after, node))];
      for (let part = 0; part < CONSERVED; part++)
        sources[node * CONSERVED + part] = volumeOf(mesh, node) * rate * (to[part] - from[part]);
    }
  }

  /**
   * On a cut, the next inflow differs from the one that the sweep had. The difference joins the
   * fluid where its molecules first collide, which in a thin gas is far inside, or nowhere.
   */
  private addInflows(
    sources: Float64Array,
    cuts: readonly Cut[],
    used: Float64Array,
    next: Float64Array,
  ): void {
    const { mesh } = this.problem;
    for (const { cell: first, side } of cuts) {
      const [axis, end] = [side >> 1, side & 1];
      const { ends, weights } = mesh.axes[axis].basis;
      for (const [point, weight] of mesh.faceBasis(side).weights.entries()) {
        const at =
          (2 * (mesh.faces[first * SIDES + side] * mesh.facePoints + point) + 1 - end) * CONSERVED;
        const area = (1 - 2 * end) * weight * mesh.width(first, 1 - axis);
        const nodes = mesh.lineNodes(axis, point);
        let [cell, flying] = [first, 1];
        do {
          const passing = this.transparencies[2 * cell + axis];
          for (const [index, node] of nodes.entries()) {
            const share =
              area *
              flying *
              (1 - passing) *
              (passing * weights[index] + (1 - passing) * ends[end][index]);
            for (let part = 0; part < CONSERVED; part++)
              sources[(cell * mesh.nodes + node) * CONSERVED + part] +=
                share * (next[at + part] - used[at + part]);
          }
          flying *= passing;
          cell = mesh.neighbours[cell * SIDES + (side ^ 1)];
        } while (flying > 1e-6 && cell !== NO_NEIGHBOUR && cell !== first);
      }
    }
  }

  /** The equations of a closed region have no solution unless what it keeps has no net source. */
  private balance(sources: Float64Array, { nodes, totals }: Region): void {
    const { mesh } = this.problem;
    for (const [part, total] of totals.entries()) {
      if (total === undefined) continue;
      let [net, whole] = [0, 0];
      for (const node of nodes) {
        net += sources[node * CONSERVED + part];
        whole += volumeOf(mesh, node);
      }
      for (const node of nodes)
        sources[node * CONSERVED + part] -= (net * volumeOf(mesh, node)) / whole;
    }
  }

  /** Corrects the gas in storage, given the gas and the half fluxes with which its sweep began. False if
   * the correction was too large to apply in full. */
  apply(
    storage: Storage,
    regions: readonly Region[],
    before: Float64Array,
    usedFluxes: Float64Array,
  ): boolean {
    const { mesh } = this.problem;
    const { density, speed } = this;
    const gases = storage.observations.values;
    const sources = new Float64Array(mesh.cells * mesh.nodes * CONSERVED);
    this.addCollisions(sources, before, gases);
    this.addInflows(sources, storage.steady?.cuts ?? [], usedFluxes, storage.halfFluxes.values);
    for (const region of regions) this.balance(sources, region);
    const fluxUnits = [1, speed, speed, speed * speed].map((unit) => density * speed * unit);
    for (let at = 0; at < sources.length; at++) sources[at] /= fluxUnits[at % CONSERVED];
    const changes = this.solve(sources);
    let isWhole = true;

    for (const node of this.nodes) {
      const [old, found] = [readGas(before, node), readGas(gases, node)];
      const at = node * CONSERVED;
      const thermal = Math.sqrt(old.temperature);
      const pressure = changes[at] * density * speed * speed;
      const [ux, uy, heat] = [
        changes[at + 1] * speed,
        changes[at + 2] * speed,
        changes[at + 3] * speed * speed,
      ];
      const size = Math.max(
        Math.abs(pressure) / (old.density * old.temperature),
        Math.abs(ux) / thermal,
        Math.abs(uy) / thermal,
        Math.abs(heat) / old.temperature,
      );
      const share = Math.min(1, LARGEST_CORRECTION / size);
      isWhole &&= share === 1;
      const temperature = found.temperature + share * heat;
      writeGas(storage, node, {
        density: (found.density * found.temperature + share * pressure) / temperature,
        ux: found.ux + share * ux,
        uy: found.uy + share * uy,
        temperature,
      });
    }
    return isWhole;
  }
}
