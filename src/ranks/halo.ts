// What ranks tell each other about the faces between their cells. With one rank there are none.
import { CONSERVED } from '../gas/variables.js';
import { SIDES } from '../mesh/mesh.js';
import { TensorMesh } from '../mesh/tensor-mesh.js';
import type { Message, Wait } from '../runtime/ranks.js';
import type { FlowState } from '../state/flow-state.js';
import { ELSEWHERE, innerFaceOf, type Crossing } from '../state/part.js';
import { distributionBytes, quadrantBytes } from '../velocity/layout.js';
import type { Exchanger, Transfer } from './exchange.js';

/** Traces on their way. */
export interface Delivery {
  arrive: Wait;
  depart: Wait;
}

/** What crosses a border one way, given the kinds of the cells on it. */
interface HaloItems {
  /** Fluid cells, for the kinetic ones beside them. */
  gradients: number[];
  /** For fluid cells: what a fluid neighbour sends, or both halves from a kinetic one. */
  halfFluxes: number[];
  /** [axis]: between two kinetic cells. */
  traces: Crossing[][];
}

function itemsAcross(flow: FlowState, crossings: readonly Crossing[]): HaloItems {
  const { mesh } = flow.problem;
  const items: HaloItems = { gradients: [], halfFluxes: [], traces: [[], []] };
  for (const crossing of crossings) {
    const { from, side, to, facing } = crossing;
    if (flow.isKinetic(to)) {
      if (flow.isKinetic(from)) items.traces[side >> 1].push(crossing);
      else items.gradients.push(from);
      continue;
    }
    const face = innerFaceOf(mesh, to, facing, from);
    for (let point = 0; point < mesh.faceBasis(side).nodes.length; point++) {
      const backwards = 2 * (face * mesh.facePoints + point);
      items.halfFluxes.push(backwards + 1 - (facing & 1));
      if (flow.isKinetic(from)) items.halfFluxes.push(backwards + (facing & 1));
    }
  }
  return items;
}

/**
 * Lays the traces where they make one message, so that nothing is packed. A trace fills half the
 * quadrants of its buffer, so two of them, one shifted by a wind, share a buffer. That of a mapped cell fills all.
 */
function placeTraces(
  { storage, problem: { mesh, grid } }: FlowState,
  { traces }: HaloItems,
): Float64Array | undefined {
  const sharing = mesh instanceof TensorMesh ? 2 : 1;
  const pairBytes = [0, 1].map(
    (axis) => mesh.faceBasis(2 * axis).nodes.length * distributionBytes(grid),
  );
  const [alongX, alongY] = traces.map(
    ({ length }, axis) => Math.ceil(length / sharing) * pairBytes[axis],
  );
  const start = storage.pool.takeBuffer(alongX + alongY);
  if (!start) return undefined;
  for (const [axis, crossings] of traces.entries()) {
    for (const [index, { side, to, facing }] of crossings.entries()) {
      const shift = (sharing - 1) * ((index & 1) - (side & 1)) * (axis + 1) * quadrantBytes(grid);
      storage.tracesIn.values[to * SIDES + facing] =
        start + axis * alongX + Math.floor(index / sharing) * pairBytes[axis] + shift;
    }
  }
  return storage.plan.doublesAt(start, alongX + alongY);
}

const originsOf = (crossings: readonly Crossing[]): number[] => [
  ...new Set(crossings.map(({ from }) => from)),
];

export class Halo {
  /** The cells of this rank that have a neighbour on another. */
  cellsOnBorder = new Set<number>();
  private cells: Transfer[] = [];
  private gradients: Transfer[] = [];
  private halfFluxes: Transfer[] = [];
  private tracesOut: Message[] = [];
  private tracesIn: Message[] = [];

  constructor(
    private readonly flow: FlowState,
    private readonly exchanger: Exchanger,
  ) {}

  /** After the part has changed. */
  survey(): void {
    const cells = this.flow.part.borders.map(({ rank, outwards, inwards }) => ({
      rank,
      sent: originsOf(outwards),
      received: originsOf(inwards),
    }));
    this.cells = cells;
    this.cellsOnBorder = new Set(cells.flatMap(({ sent }) => sent));
  }

  /** After the trace buffers have been planned. False if the buffers do not fit. */
  plan(): boolean {
    const { flow } = this;
    [this.gradients, this.halfFluxes, this.tracesOut, this.tracesIn] = [[], [], [], []];
    for (const { rank, outwards, inwards } of flow.part.borders) {
      const [leaving, coming] = [itemsAcross(flow, outwards), itemsAcross(flow, inwards)];
      this.gradients.push({ rank, sent: leaving.gradients, received: coming.gradients });
      this.halfFluxes.push({ rank, sent: leaving.halfFluxes, received: coming.halfFluxes });
      const [sent, received] = [placeTraces(flow, leaving), placeTraces(flow, coming)];
      if (!sent || !received) return false;
      this.tracesOut.push({ rank, data: sent });
      this.tracesIn.push({ rank, data: received });
      for (const { from, side } of leaving.traces.flat())
        flow.storage.lists.sharedSides.push(from * SIDES + side);
    }
    return true;
  }

  exchangeConserved(): void {
    const { storage, problem } = this.flow;
    if (problem.settings.model !== 'kinetic')
      this.exchanger.exchange(
        this.cells,
        storage.conserved.values,
        storage.cellStride,
        problem.mesh.nodes * CONSERVED,
      );
  }

  exchangeGradients(): void {
    const { storage, problem } = this.flow;
    this.exchanger.exchange(
      this.cells,
      storage.gradients.values,
      2 * problem.mesh.nodes * CONSERVED,
    );
  }

  exchangeOutlines(): void {
    this.exchanger.exchange(this.cells, this.flow.storage.outlines.values, (1 + SIDES) * CONSERVED);
  }

  exchangeFluxes(): void {
    this.exchanger.exchange(this.halfFluxes, this.flow.storage.halfFluxes.values, CONSERVED);
  }

  /** Which cells are kinetic. True if that has changed for any across a border. */
  exchangeKinds(): boolean {
    if (this.cells.length === 0) return false;
    const { storage } = this.flow;
    const addresses = storage.distributions.values;
    const cells = storage.lists.halo.listed;
    const before = Array.from(cells, (cell) => addresses[cell]);
    this.exchanger.exchange(this.cells, addresses, 1);
    for (const cell of cells) addresses[cell] = Math.sign(addresses[cell]) * ELSEWHERE;
    return before.some((kind, index) => kind !== addresses[cells[index]]);
  }

  /** A kinetic cell gets a fluid neighbour's gradient now, and a kinetic one's trace later. */
  startTraces(): Delivery | undefined {
    const {
      ranks: { communicator },
      storage,
      problem,
    } = this.flow;
    if (!communicator) return undefined;
    this.exchanger.exchange(
      this.gradients,
      storage.gradients.values,
      2 * problem.mesh.nodes * CONSERVED,
    );
    return {
      arrive: communicator.receive(this.tracesIn),
      depart: communicator.send(this.tracesOut),
    };
  }
}
