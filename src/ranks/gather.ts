// Puts together what the ranks hold of their own cells. Output needs this, and a few rare steps.
import { CONSERVED } from '../gas/variables.js';
import { NO_NEIGHBOUR, SIDES, type Mesh } from '../mesh/mesh.js';
import type { Subdomain } from './subdomain.js';

/** The first `length` entries of each cell, by the mesh's numbers. Only the first rank gets them. */
export function gatherCells(
  { problem: { mesh }, ranks, division, part, exchanger }: Subdomain,
  values: Float64Array,
  stride: number,
  length = stride,
): Float64Array | undefined {
  const source = { values, stride };
  if (!ranks.isFirst) {
    if (division)
      exchanger.transfer([{ rank: 0, sent: part.own, received: [] }], source, source, length);
    return undefined;
  }
  if (!division && stride === length) return values.slice(0, mesh.cells * length);
  const whole = { values: new Float64Array(mesh.cells * length), stride: length };
  for (const cell of part.own)
    whole.values.set(
      values.subarray(cell * stride, cell * stride + length),
      part.places[cell] * length,
    );
  for (let rank = 1; division && rank < ranks.size; rank++)
    exchanger.transfer(
      [{ rank, sent: [], received: division.cellsOf(rank) }],
      source,
      whole,
      length,
    );
  return whole.values;
}

/** [cell][node], without the other registers. */
export function gatherConserved(flow: Subdomain): Float64Array | undefined {
  const { storage, problem } = flow;
  return gatherCells(
    flow,
    storage.conserved.values,
    storage.cellStride,
    problem.mesh.nodes * CONSERVED,
  );
}

function boundaryFacesOf({ neighbours, faces, dimensions }: Mesh, cells: Int32Array): number[] {
  const found: number[] = [];
  for (const cell of cells) {
    for (let at = cell * SIDES; at < cell * SIDES + 2 * dimensions; at++)
      if (neighbours[at] === NO_NEIGHBOUR) found.push(faces[at]);
  }
  return found;
}

/** The `stride` entries of each face on the boundary. They are complete on the first rank. */
export function gatherFaces(
  { problem: { mesh }, ranks, division, exchanger }: Subdomain,
  values: Float64Array,
  stride: number,
): Float64Array {
  const gathered = values.slice(0, mesh.boundaryFaces.length * stride);
  if (!division) return gathered;
  const facesOf = (rank: number): number[] => boundaryFacesOf(mesh, division.cellsOf(rank));
  if (!ranks.isFirst)
    exchanger.exchange([{ rank: 0, sent: facesOf(ranks.rank), received: [] }], gathered, stride);
  for (let rank = 1; ranks.isFirst && rank < ranks.size; rank++)
    exchanger.exchange([{ rank, sent: [], received: facesOf(rank) }], gathered, stride);
  return gathered;
}

/** By the mesh's numbers: 1 if a cell has distributions on any rank. Every rank gets this. */
export function shareKinds(flow: Subdomain): Uint8Array {
  const { ranks, division, part, problem } = flow;
  const order = division?.slicing.order ?? part.own;
  const first = division?.bounds[ranks.rank] ?? 0;
  const inOrder = new Uint8Array(order.length);
  for (let index = 0; index < part.own.length; index++)
    inOrder[first + index] = Number(flow.isKinetic(part.own[index]));
  if (division) ranks.communicator?.gather(inOrder, [...division.bounds]);
  const kinds = new Uint8Array(problem.mesh.cells);
  for (let index = 0; index < order.length; index++) kinds[order[index]] = inOrder[index];
  return kinds;
}

/** Tells every rank what the first finds from the conserved variables of every cell. */
export function judgeWhole<Value>(
  flow: Subdomain,
  judge: (conserved: Float64Array) => Value,
): Value {
  const conserved = gatherConserved(flow);
  return flow.ranks.collect(conserved && judge(conserved))[0] as Value;
}
