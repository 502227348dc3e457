// What ranks tell each other about the faces between their cells. With one rank there are none.
import { CONSERVED } from '../case/initial.js';
import { NO_NEIGHBOUR, SIDES } from '../grid/mesh.js';
import type { Message } from '../runtime/ranks.js';
import { distributionBytes, quadrantBytes } from './constants.js';
import type { Solver } from './solver.js';

/** In place of the address of the distributions of a kinetic cell that another rank owns. */
export const ELSEWHERE = 1;

/** A side of a cell, and the cell beyond it. */
interface Crossing {
  from: number;
  side: number;
  to: number;
}

interface Border {
  rank: number;
  /** Both ranks list these in the same order. */
  outwards: Crossing[];
  inwards: Crossing[];
}

/** The parts of memory that cross a face; the sender and the receiver name the same ones. */
type Cargo = (crossing: Crossing) => Float64Array[];

function pack(packed: Float64Array, parts: readonly Float64Array[]): void {
  let at = 0;
  for (const part of parts) {
    packed.set(part, at);
    at += part.length;
  }
}

function unpack(packed: Float64Array, parts: readonly Float64Array[]): void {
  let at = 0;
  for (const part of parts) part.set(packed.subarray(at, (at += part.length)));
}

export class Halo {
  /** [cell]: whether it has a neighbour that another rank owns. */
  isOnBorder = new Uint8Array(0);
  private borders: Border[] = [];
  private readonly staging = new Map<number, Float64Array>();

  constructor(private readonly solver: Solver) {}

  /** After the ranks' cells have changed. */
  survey(): void {
    const { ranks, problem } = this.solver;
    this.isOnBorder = new Uint8Array(problem.mesh.cells);
    const borders = new Map<number, Border>();
    for (const from of ranks.dividesCells ? problem.mesh.gasCells : []) {
      for (let side = 0; side < SIDES; side++) {
        const to = problem.mesh.neighbours[from * SIDES + side];
        if (to === NO_NEIGHBOUR || ranks.owns(from) === ranks.owns(to)) continue;
        const rank = ranks.ownerOf(ranks.owns(from) ? to : from);
        const border = borders.get(rank) ?? { rank, outwards: [], inwards: [] };
        borders.set(rank, border);
        this.isOnBorder[from] = 1;
        (ranks.owns(from) ? border.outwards : border.inwards).push({ from, side, to });
      }
    }
    this.borders = [...borders.values()];
  }

  private stage(key: number, parts: readonly Float64Array[]): Float64Array {
    const length = parts.reduce((sum, part) => sum + part.length, 0);
    let buffer = this.staging.get(key);
    if (!buffer || buffer.length < length)
      this.staging.set(key, (buffer = new Float64Array(Math.max(64, 2 * length))));
    return buffer.subarray(0, length);
  }

  /** Starts one message each way on each border, and gives a function that finishes them. */
  send(
    loads: readonly { rank: number; sent: Float64Array[]; received: Float64Array[] }[],
  ): () => void {
    const [sends, receives]: Message[][] = [[], []];
    const arrivals: [Float64Array, Float64Array[]][] = [];
    for (const { rank, sent, received } of loads) {
      const [packed, room] = [this.stage(2 * rank, sent), this.stage(2 * rank + 1, received)];
      pack(packed, sent);
      if (packed.length > 0)
        sends.push({ rank, bytes: new Uint8Array(packed.buffer, 0, packed.byteLength) });
      if (room.length > 0)
        receives.push({ rank, bytes: new Uint8Array(room.buffer, 0, room.byteLength) });
      arrivals.push([room, received]);
    }
    const wait = this.solver.ranks.communicator?.exchange(sends, receives);
    return () => {
      wait?.();
      for (const [room, parts] of arrivals) unpack(room, parts);
    };
  }

  private start(cargo: Cargo): (() => void) | undefined {
    if (this.borders.length === 0) return undefined;
    return this.send(
      this.borders.map(({ rank, outwards, inwards }) => ({
        rank,
        sent: outwards.flatMap(cargo),
        received: inwards.flatMap(cargo),
      })),
    );
  }

  private exchangeCells(values: Float64Array, stride: number, length: number): void {
    this.start(({ from }) => [values.subarray(from * stride, from * stride + length)])?.();
  }

  exchangeConserved(): void {
    const { storage, problem } = this.solver;
    if (this.borders.length === 0 || problem.settings.model === 'kinetic') return;
    this.exchangeCells(
      storage.conserved.values,
      storage.cellStride,
      problem.mesh.nodes * CONSERVED,
    );
  }

  exchangeOutlines(): void {
    const size = (1 + SIDES) * CONSERVED;
    if (this.borders.length > 0)
      this.exchangeCells(this.solver.storage.outlines.values, size, size);
  }

  exchangeCentres(): void {
    if (this.borders.length > 0)
      this.exchangeCells(this.solver.storage.centres.values, CONSERVED, CONSERVED);
  }

  /** Which cells are kinetic. True if that has changed for any across a border. */
  exchangeKinds(): boolean {
    if (this.borders.length === 0) return false;
    const addresses = this.solver.storage.distributions.values;
    const kinds = (crossings: Crossing[]): Float64Array =>
      Float64Array.from(crossings, ({ from }) => Math.sign(addresses[from]));
    const loads = this.borders.map(({ rank, outwards, inwards }) => ({
      rank,
      inwards,
      sent: [kinds(outwards)],
      received: [kinds(inwards)],
    }));
    this.send(loads)();
    let hasChanged = false;
    for (const { inwards, received } of loads) {
      for (const [index, { from }] of inwards.entries()) {
        hasChanged ||= addresses[from] !== received[0][index] * ELSEWHERE;
        addresses[from] = received[0][index] * ELSEWHERE;
      }
    }
    return hasChanged;
  }

  /** A kinetic cell gets the incoming half of a kinetic neighbour's trace, or a fluid one's gradient. */
  startTraces(): (() => void) | undefined {
    const { solver } = this;
    const { mesh, grid } = solver.problem;
    const { plan, tracesIn, gradients } = solver.storage;
    return this.start(({ from, side, to }) => {
      const size = 2 * mesh.nodes * CONSERVED;
      if (!solver.isKinetic(to)) return [];
      if (!solver.isKinetic(from))
        return [gradients.values.subarray(from * size, (from + 1) * size)];
      const quadrants = [0, 1, 2, 3]
        .slice(0, 2 * (grid?.axes.length ?? 0))
        .filter((quadrant) => ((quadrant >> (side >> 1)) & 1) === (side & 1));
      const buffer = tracesIn.values[to * SIDES + (side ^ 1)];
      return mesh
        .faceBasis(side)
        .nodes.flatMap((_, point) =>
          quadrants.map((quadrant) =>
            plan.doublesAt(
              buffer + point * distributionBytes(grid) + quadrant * quadrantBytes(grid),
              quadrantBytes(grid),
            ),
          ),
        );
    });
  }

  /** A fluid cell gets what a fluid neighbour sends it, or both halves from a kinetic one. */
  exchangeFluxes(): void {
    const { solver } = this;
    const { mesh } = solver.problem;
    this.start(({ from, side, to }) => {
      if (solver.isKinetic(to)) return [];
      const [first, count] = solver.isKinetic(from) ? [0, 2] : [side & 1, 1];
      return mesh.faceBasis(side).nodes.map((_, point) => {
        const at =
          (2 * (mesh.faces[from * SIDES + side] * mesh.facePoints + point) + first) * CONSERVED;
        return solver.storage.halfFluxes.values.subarray(at, at + count * CONSERVED);
      });
    })?.();
  }
}
