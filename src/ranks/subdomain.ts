// One rank's share of a flow, and its links to the other ranks. A plain run has one, with every cell.
import { usesSweeps } from '../case/defaults.js';
import type { Problem } from '../problem/problem.js';
import { Ranks } from '../runtime/ranks.js';
import { Clock } from '../state/clock.js';
import { type Allocation, FlowState, type Resources, allocate } from '../state/flow-state.js';
import type { Part } from '../state/part.js';
import { type Division, bestDivision } from './division.js';
import { Exchanger } from './exchange.js';
import { Halo } from './halo.js';
import { partOf } from './numbering.js';
import { bestStrips } from './strips.js';

export class Subdomain extends FlowState {
  readonly exchanger = new Exchanger(this.ranks);
  readonly halo = new Halo(this, this.exchanger);
  /** Without one, this rank has every cell. */
  division: Division | undefined;

  private constructor(
    allocation: Allocation,
    readonly resources: Resources,
  ) {
    super(allocation);
  }

  /** Every cell starts as a fluid in the problem's initial state. `divide` is for explicit steps. */
  static async create(
    problem: Problem,
    resources: Resources = {},
    clock = new Clock(),
    divide = (ranks: number): Division | undefined =>
      bestDivision(problem, ranks, new Uint8Array(problem.mesh.cells)),
  ): Promise<Subdomain> {
    const ranks = new Ranks(resources.communicator);
    const division =
      ranks.size === 1
        ? undefined
        : usesSweeps(problem.settings)
          ? bestStrips(problem.mesh, ranks.size)
          : divide(ranks.size);
    const part = partOf(problem.mesh, division, ranks.rank);
    const flow = new Subdomain(
      await allocate({ problem, clock, ranks, part }, resources),
      // A flow on a new grid is made while this one still holds its state.
      { ...resources, recycler: undefined },
    );
    flow.adopt(division, part);
    flow.setConserved(problem.initial);
    return flow;
  }

  /** Takes on other cells. It moves no state. */
  adopt(division: Division | undefined, part: Part): void {
    this.division = division;
    this.setPart(part);
    this.halo.survey();
  }
}
