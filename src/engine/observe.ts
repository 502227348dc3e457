// Copies the present state out of the kernels' memory.
import { isSwept } from '../case/defaults.js';
import { CONSERVED } from '../gas/variables.js';
import { BoundaryValue, Task } from '../generated/layouts.js';
import { SIDES } from '../mesh/mesh.js';
import { isAlongMesh } from '../problem/instruments.js';
import type { Problem } from '../problem/problem.js';
import { gatherCells, gatherConserved, gatherFaces, shareKinds } from '../ranks/gather.js';
import type { Subdomain } from '../ranks/subdomain.js';
import type { FlowState } from '../state/flow-state.js';
import { writeForcing } from '../state/forcing.js';
import { GAS_VALUES } from '../state/gas-values.js';

export interface Observation {
  /** [cell][node] */
  conserved: Float64Array;
  /** [cell][node]: as assembly/gas.ts lays out a `Gas`. */
  gas: Float64Array;
  /** [cell]: 0 or 1. */
  kinetic: Float64Array;
  /** [boundary face][point][wind] */
  halfFluxes: Float64Array;
  /** [boundary face][point]: what a boundary emits. */
  boundaryValues: Float64Array;
  /** [cell of any section, in turn][side][point]: the mass and the energy that leave. */
  outflows: Float64Array;
}

export const sectionCellsOf = ({ sections }: Problem): number[] =>
  sections.flatMap(({ cells }) => cells);

function runOn(flow: FlowState, task: Task, places: readonly number[]): void {
  const { picked } = flow.storage.lists;
  picked.set(Int32Array.from([...new Set(places)].flatMap((place) => flow.part.find(place) ?? [])));
  flow.runHere(task, picked);
}

/** A steady sweep has left all that is observed in storage already. */
const isObserved = ({ problem, storage }: FlowState): boolean =>
  isSwept(problem.settings) && storage.steady?.hasSwept === true;

/** Those of them that this rank holds. */
export function observeCells(flow: FlowState, places: readonly number[]): void {
  if (!isObserved(flow)) runOn(flow, Task.Observe, places);
}

/** Of some cells of the mesh, in their order, on every rank. */
function shareCells(
  flow: FlowState,
  places: readonly number[],
  values: Float64Array,
  stride: number,
  length = stride,
): Float64Array {
  const shared = new Float64Array(places.length * length);
  if (places.length === 0) return shared;
  for (const [index, place] of places.entries()) {
    const cell = flow.part.find(place);
    if (cell !== undefined)
      shared.set(values.subarray(cell * stride, cell * stride + length), index * length);
  }
  flow.ranks.reduceEach(shared, 'sum');
  return shared;
}

function observeFaces(
  flow: Subdomain,
): Pick<Observation, 'halfFluxes' | 'boundaryValues' | 'outflows'> {
  const { problem, storage } = flow;
  const { facePoints } = problem.mesh;
  const cells = sectionCellsOf(problem);
  runOn(flow, Task.Outflows, cells);
  flow.agree();
  return {
    halfFluxes: gatherFaces(flow, storage.halfFluxes.values, 2 * facePoints * CONSERVED),
    boundaryValues: gatherFaces(
      flow,
      storage.boundaryValues.values,
      facePoints * BoundaryValue.Count,
    ),
    outflows: shareCells(flow, cells, storage.outflows.values, 2 * SIDES * facePoints),
  };
}

/** Changes nothing that a later step reads. All ranks take part, and only the first gets it. */
export function observe(flow: Subdomain): Observation | undefined {
  const { mesh } = flow.problem;
  const { storage } = flow;
  writeForcing(flow, flow.clock.time);
  if (!isObserved(flow)) flow.runHere(Task.Observe, storage.lists.all);
  const faces = observeFaces(flow);
  const gas = gatherCells(flow, storage.observations.values, mesh.nodes * GAS_VALUES);
  const conserved = gatherConserved(flow);
  const kinds = shareKinds(flow);
  if (!gas || !conserved) return undefined;
  return {
    conserved,
    gas,
    kinetic: Float64Array.from(storage.steady ? kinds.fill(1) : kinds),
    ...faces,
  };
}

/** As `observe`, but quick enough for every step: it looks only at the boundary, the probes and the sections. */
export class InstrumentObserver {
  private readonly cells: number[];
  /** Those of them whose stress and heat flux are wanted too. */
  private readonly probed: number[];
  /** By the mesh's numbers, but only those cells are ever filled in. */
  private readonly nodal: Pick<Observation, 'conserved' | 'gas' | 'kinetic'>;

  constructor({ mesh, probes, sections }: Problem) {
    this.probed = [
      ...probes.map(({ cell }) => cell),
      ...sections.flatMap((section) => (isAlongMesh(mesh, section) ? section.cells : [])),
    ];
    this.cells = [...new Set([...mesh.boundaryFaces.map(({ cell }) => cell), ...this.probed])];
    this.nodal = {
      conserved: new Float64Array(mesh.cells * mesh.nodes * CONSERVED),
      gas: new Float64Array(mesh.cells * mesh.nodes * GAS_VALUES),
      kinetic: new Float64Array(mesh.cells),
    };
  }

  observe(flow: Subdomain): Observation | undefined {
    const { cells, probed, nodal } = this;
    const {
      problem: { mesh },
      storage,
      part,
    } = flow;
    writeForcing(flow, flow.clock.time);
    observeCells(flow, cells);
    const faces = observeFaces(flow);
    const fill = (
      out: Float64Array,
      places: readonly number[],
      values: Float64Array,
      stride: number,
    ): void => {
      const length = out.length / mesh.cells;
      const shared = shareCells(flow, places, values, stride, length);
      for (const [index, cell] of places.entries())
        out.set(shared.subarray(index * length, (index + 1) * length), cell * length);
    };
    fill(nodal.conserved, cells, storage.conserved.values, storage.cellStride);
    fill(nodal.gas, probed, storage.observations.values, mesh.nodes * GAS_VALUES);
    const kinds = Float64Array.from(probed, (place) => {
      const cell = part.find(place);
      return Number(cell !== undefined && flow.isKinetic(cell));
    });
    if (kinds.length > 0) flow.ranks.reduceEach(kinds, 'sum');
    for (const [index, cell] of probed.entries()) nodal.kinetic[cell] = kinds[index];
    return flow.ranks.isFirst ? { ...nodal, ...faces } : undefined;
  }
}
