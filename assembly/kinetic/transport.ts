// Explicit upwind DG transport of one cell: along every line of its nodes, one axis after the other.
import { Domain } from '../domain';
import { CONSERVED_BYTES, Conserved } from '../gas';
import { SIDES } from '../mesh';
import { upwindEntry } from '../round/radial';
import { windOf } from '../velocity/grid';
import { measureConserved } from '../velocity/moments';
import { Workspace } from '../workspace';
import { crossKernel } from './cross';
import { Line, lineKernel } from './line';

/** The first line along an axis. What the first axis gives is the base of the second. */
function firstLine(domain: Domain, work: Workspace, cell: i32, quadrant: i32, axis: i32): Line {
  const grid = domain.grid;
  const basis = domain.mesh.basis(axis);
  const wind = windOf(quadrant, axis);
  const exit = 2 * axis + wind;
  const offset = grid.offsetOf(quadrant);
  const outgoing = domain.tracesOut[cell * SIDES + exit];
  const line = work.lines[axis];
  line.stride = <usize>basis.nodeStride * grid.bytes;
  line.nodes = domain.distributionAt(cell) + offset;
  line.out = work.transported + offset;
  line.base =
    axis == 0 ? domain.stage.base(line.nodes, <usize>domain.mesh.nodes * grid.bytes) : line.out;
  line.incoming = work.incoming[exit ^ 1] + offset;
  line.isNeighbour = (work.incomingCells >> (exit ^ 1)) & 1;
  line.outgoing = outgoing ? outgoing + offset : 0;
  line.speeds = (axis == 0 ? grid.x : grid.y).quadrantSpeeds;
  line.end = basis.end(exit);
  const courant = domain.stage.transportStep * domain.mesh.inverseWidth(cell, axis);
  for (let k = 0, count = basis.nodes; k < count; k++)
    for (let l = 0; l < count; l++)
      line.weights[k * count + l] = courant * upwindEntry(domain.mesh, cell, axis, wind, k, l);
  return line;
}

function transportAlong(domain: Domain, line: Line, axis: i32): void {
  const grid = domain.grid;
  const basis = domain.mesh.basis(axis);
  const kernel = lineKernel(line);
  const nextLine = <usize>basis.lineStride * grid.bytes;
  for (let index = 0; index < basis.lines; index++) {
    kernel(line, grid.quadrantBytes);
    line.nodes += nextLine;
    line.base += nextLine;
    line.out += nextLine;
    line.incoming += line.isNeighbour ? nextLine : grid.bytes;
    if (line.outgoing) line.outgoing += grid.bytes;
  }
}

function transportMean(domain: Domain, work: Workspace, cell: i32): void {
  const total = Conserved.at(work.updated);
  total.assign(0, 0, 0, 0);
  // A 1D mesh has no sides along y: what comes in there is the cell itself, which changes nothing.
  for (let side = 2 * domain.mesh.dimensions; side < SIDES; side++)
    work.incoming[side] = domain.distributionAt(cell);
  for (let quadrant = 0; quadrant < domain.grid.quadrants; quadrant++) {
    const x = firstLine(domain, work, cell, quadrant, 0);
    const y = firstLine(domain, work, cell, quadrant, 1);
    const kernel = crossKernel(x.outgoing != 0, y.outgoing != 0);
    for (let at: usize = 0; at < domain.grid.quadrantBytes; at += domain.grid.layerBytes)
      kernel(domain.grid, quadrant, at, x, y, total);
  }
}

/** Leaves the transported distributions and their moments in the workspace, and the old traces where they are wanted. */
export function transportCell(domain: Domain, work: Workspace, cell: i32): void {
  const mesh = domain.mesh;
  const grid = domain.grid;
  if (mesh.nodes == 1) return transportMean(domain, work, cell);
  for (let quadrant = 0; quadrant < grid.quadrants; quadrant++) {
    for (let axis = 0; axis < mesh.dimensions; axis++)
      transportAlong(domain, firstLine(domain, work, cell, quadrant, axis), axis);
  }
  for (let node: usize = 0; node < <usize>mesh.nodes; node++)
    measureConserved(
      grid,
      work.updated + node * CONSERVED_BYTES,
      work.transported + node * grid.bytes,
    );
}
