// Explicit upwind DG transport of a mapped cell, along every line of its nodes:
//
//   out_k = base_k + Δt/J_k × [ Σ_l volume_kl (v·m_l) f_l + Σ_ends lift_k (v·n) f_upwind ],
//
// where m is the metric. Gauss's rule is exact for these terms when f is constant, so a uniform gas stays
// so in a curved cell. Which trace is upwind differs from one velocity to the next, and is chosen without a branch.
import { Domain } from '../domain';
import { describeTrace } from '../fluid/traces';
import { CONSERVED_BYTES } from '../gas';
import { boundaryTrace } from '../kinetic/boundary';
import { recordFlux, recordOutflow } from '../kinetic/traces';
import { interpolateBlock } from '../math/blocks';
import { PAIR_BYTES, both, minus, plus, plusProduct, times } from '../math/pair';
import { NO_NEIGHBOUR, SIDES } from '../mesh';
import { Span } from '../span';
import { writeChapmanEnskog } from '../velocity/chapman-enskog';
import { VelocityGrid } from '../velocity/grid';
import { measureConserved } from '../velocity/moments';
import { Workspace } from '../workspace';
import { handOver } from './fluid';

/** A cell's trace on a side, in the order of the neighbour's points. */
export function writeTraceForNeighbour(domain: Domain, out: usize, cell: i32, side: i32): void {
  writeTraceOf(domain, out, cell, side, domain.mesh.facingPoint(cell, side, 0) != 0);
}

function writeTraceOf(domain: Domain, out: usize, cell: i32, side: i32, isReversed: bool): void {
  const basis = domain.mesh.basis(side >> 1);
  const bytes = domain.grid.bytes,
    stride = <usize>basis.nodeStride * bytes;
  const count = basis.nodes,
    end = basis.end(side);
  for (let point = 0; point < basis.lines; point++) {
    const to = out + <usize>(isReversed ? basis.lines - 1 - point : point) * bytes;
    const from = domain.distributionAt(cell, point * basis.lineStride);
    if (count == 2) inline.always(interpolateBlock(to, bytes, 2, end, from, stride));
    else interpolateBlock(to, bytes, count, end, from, stride);
  }
}

/** The fluid neighbour supplies its Chapman-Enskog distribution, and gets the discrete flux back. */
function mixedTrace(domain: Domain, work: Workspace, cell: i32, side: i32): usize {
  const mesh = domain.mesh;
  const facing = mesh.facing(cell, side);
  const basis = mesh.basis(facing >> 1);
  const incoming = work.faces[side];
  recordOutflow(domain, work, cell, side);
  for (let point = 0; point < basis.lines; point++) {
    describeTrace(
      domain,
      work,
      mesh.neighbour(cell, side),
      basis,
      mesh.facingPoint(cell, side, point),
      basis.end(facing),
    );
    writeChapmanEnskog(domain.grid, work, incoming + <usize>point * domain.grid.bytes);
  }
  recordFlux(domain, work, cell, side, incoming, side ^ 1);
  for (let half = 0; half < 2 * basis.lines; half++)
    handOver(domain, cell, side, half >> 1, half & 1);
  return incoming;
}

function incomingTrace(domain: Domain, work: Workspace, cell: i32, side: i32): usize {
  const mesh = domain.mesh;
  const neighbour = mesh.neighbour(cell, side);
  // Nothing crosses a side of no length, so any finite values will do.
  if (mesh.isCollapsed(cell, side)) return domain.distributionAt(cell);
  if (neighbour == NO_NEIGHBOUR) return boundaryTrace(domain, work, cell, side);
  if (!domain.isKinetic(neighbour)) return mixedTrace(domain, work, cell, side);
  const saved = domain.tracesIn[cell * SIDES + side];
  if (saved) return saved;
  if (mesh.nodes == 1) return domain.distributionAt(neighbour);
  writeTraceOf(
    domain,
    work.faces[side],
    neighbour,
    mesh.facing(cell, side),
    mesh.facingPoint(cell, side, 0) != 0,
  );
  return work.faces[side];
}

/** One line of nodes. It lies in the workspace, and is followed by its directions and its weights. */
@unmanaged
class MappedLine {
  stride: usize;
  nodes: usize;
  base: usize;
  out: usize;
  lowTrace: usize;
  highTrace: usize;
  /** [end][l] */
  ends: Span<f64>;

  /** [node, then end]: the metric or the normal. */
  @inline
  get directions(): Span<f64> {
    return changetype<Span<f64>>(changetype<usize>(this) + 32);
  }

  /** [k][node, then end]: the weight of each flux, times Δt/J. */
  @inline
  get weights(): Span<f64> {
    return this.directions.from(12);
  }
}

function speedAlong(directions: Span<f64>, index: i32, vx: v128, vy: v128): v128 {
  return plusProduct(times(vx, directions.splat(2 * index)), vy, directions.splat(2 * index + 1));
}

/** Σ weights[l] × a_l, over up to four nodes. */
function overNodes(count: i32, weights: Span<f64>, a0: v128, a1: v128, a2: v128, a3: v128): v128 {
  let sum = times(weights.splat(0), a0);
  if (count > 1) sum = plusProduct(sum, weights.splat(1), a1);
  if (count > 2) sum = plusProduct(sum, weights.splat(2), a2);
  if (count > 3) sum = plusProduct(sum, weights.splat(3), a3);
  return sum;
}

// prettier-ignore
function advance(grid: VelocityGrid, line: MappedLine, count: i32): void {
  const nodes = line.nodes, base = line.base, out = line.out, stride = line.stride;
  const lowTrace = line.lowTrace, highTrace = line.highTrace;
  const directions = line.directions, weights = line.weights, lowEnd = line.ends, highEnd = lowEnd.from(count);
  const velocities = grid.velocities, bytes = grid.bytes;
  let at: usize = 0;
  do {
    const vx = v128.load64_splat(velocities + at), vy = v128.load64_splat(velocities + at, 8);
    const f0 = v128.load(nodes + at), f1 = count > 1 ? v128.load(nodes + at + stride) : f0;
    const f2 = count > 2 ? v128.load(nodes + at + 2 * stride) : f0, f3 = count > 3 ? v128.load(nodes + at + 3 * stride) : f0;
    const lowSpeed = inline.always(speedAlong(directions, count, vx, vy));
    const highSpeed = inline.always(speedAlong(directions, count + 1, vx, vy));
    const ownLow = count > 1 ? inline.always(overNodes(count, lowEnd, f0, f1, f2, f3)) : f0;
    const ownHigh = count > 1 ? inline.always(overNodes(count, highEnd, f0, f1, f2, f3)) : f0;
    const low = times(lowSpeed, v128.bitselect(v128.load(lowTrace + at), ownLow, f64x2.gt(lowSpeed, both(0))));
    const high = times(highSpeed, v128.bitselect(v128.load(highTrace + at), ownHigh, f64x2.lt(highSpeed, both(0))));
    const q0 = count > 1 ? times(f0, inline.always(speedAlong(directions, 0, vx, vy))) : f0;
    const q1 = count > 1 ? times(f1, inline.always(speedAlong(directions, 1, vx, vy))) : f0;
    const q2 = count > 2 ? times(f2, inline.always(speedAlong(directions, 2, vx, vy))) : f0;
    const q3 = count > 3 ? times(f3, inline.always(speedAlong(directions, 3, vx, vy))) : f0;
    for (let node = 0; node < count; node++) {
      const row = weights.from(node * (count + 2)), offset = at + <usize>node * stride;
      let change = plusProduct(times(row.splat(count), low), row.splat(count + 1), high);
      if (count > 1) change = plus(change, inline.always(overNodes(count, row, q0, q1, q2, q3)));
      v128.store(out + offset, plus(v128.load(base + offset), change));
    }
  } while ((at += PAIR_BYTES) != bytes);
}

/**
 * The usual line of two nodes, row by row of the velocities. Both basis functions have a constant slope, so
 * the two nodes' fluxes count alike. Without `hasHighEnd`, the line ends in a triangle's tip.
 */
// prettier-ignore
function advancePair(grid: VelocityGrid, line: MappedLine, hasHighEnd: bool): void {
  const nodes = line.nodes, base = line.base, out = line.out, stride = line.stride;
  const lowTrace = line.lowTrace, highTrace = line.highTrace, directions = line.directions, weights = line.weights;
  const firstX = directions.splat(0), secondX = directions.splat(2), lowX = directions.splat(4), highX = directions.splat(6);
  const inside0 = weights.splat(1), low0 = weights.splat(2), high0 = weights.splat(3);
  const inside1 = weights.splat(5), low1 = weights.splat(6), high1 = weights.splat(7);
  const reach = line.ends.splat(1), velocities = grid.velocities, bytes = grid.bytes;
  const rowBytes = <usize>grid.x.count * PAIR_BYTES;
  let at: usize = 0;
  do {
    const vy = v128.load64_splat(velocities + at, 8), rowEnd = at + rowBytes;
    const firstY = times(vy, directions.splat(1)), secondY = times(vy, directions.splat(3));
    const lowY = times(vy, directions.splat(5)), highY = times(vy, directions.splat(7));
    do {
      const vx = v128.load64_splat(velocities + at), next = at + stride;
      const f0 = v128.load(nodes + at), f1 = v128.load(nodes + next), beyond = times(reach, minus(f1, f0));
      const inside = plusProduct(times(f0, plusProduct(firstY, vx, firstX)), f1, plusProduct(secondY, vx, secondX));
      const lowSpeed = plusProduct(lowY, vx, lowX);
      const low = times(lowSpeed, v128.bitselect(v128.load(lowTrace + at), plus(f0, beyond), f64x2.lt(both(0), lowSpeed)));
      let value0 = plusProduct(plusProduct(v128.load(base + at), inside0, inside), low0, low);
      let value1 = plusProduct(plusProduct(v128.load(base + next), inside1, inside), low1, low);
      if (hasHighEnd) {
        const highSpeed = plusProduct(highY, vx, highX);
        const high = times(highSpeed, v128.bitselect(v128.load(highTrace + at), minus(f1, beyond), f64x2.lt(highSpeed, both(0))));
        value0 = plusProduct(value0, high0, high);
        value1 = plusProduct(value1, high1, high);
      }
      v128.store(out + at, value0);
      v128.store(out + next, value1);
    } while ((at += PAIR_BYTES) != rowEnd);
  } while (at != bytes);
}

type Kernel = (grid: VelocityGrid, line: MappedLine) => void;

/** Each degree gets its own copy of the loop from the compiler. */
function kernelFor(count: i32, hasHighEnd: bool): Kernel {
  if (count == 1) return (grid, line) => inline.always(advance(grid, line, 1));
  if (count == 2 && hasHighEnd) return (grid, line) => inline.always(advancePair(grid, line, true));
  if (count == 2) return (grid, line) => inline.always(advancePair(grid, line, false));
  if (count == 3) return (grid, line) => inline.always(advance(grid, line, 3));
  return (grid, line) => inline.always(advance(grid, line, 4));
}

function transportLine(domain: Domain, work: Workspace, cell: i32, axis: i32, index: i32): void {
  const mesh = domain.mesh,
    basis = mesh.basis(axis),
    bytes = domain.grid.bytes;
  const count = basis.nodes,
    start = index * basis.lineStride;
  const line = changetype<MappedLine>(work.operators);
  line.stride = <usize>basis.nodeStride * bytes;
  line.nodes = domain.distributionAt(cell, start);
  line.out = work.transported + <usize>start * bytes;
  line.base = axis == 0 ? domain.stage.base(line.nodes, <usize>mesh.nodes * bytes) : line.out;
  line.lowTrace = work.incoming[2 * axis] + <usize>index * bytes;
  line.highTrace = work.incoming[2 * axis + 1] + <usize>index * bytes;
  line.ends = basis.ends;
  for (let from = 0; from < count + 2; from++) {
    const direction =
      from < count
        ? mesh.fluxMetric(cell, start + from * basis.nodeStride, axis)
        : mesh.fluxNormal(cell, 2 * axis + from - count, index);
    v128.store(line.directions.address(2 * from), direction);
    for (let to = 0; to < count; to++)
      line.weights[to * (count + 2) + from] =
        domain.stage.transportStep *
        mesh.inverseMeasure(cell, start + to * basis.nodeStride) *
        basis.weakWeight(to, from);
  }
  kernelFor(count, !mesh.isCollapsed(cell, 2 * axis + 1))(domain.grid, line);
}

/** Leaves the transported distributions and their moments in the workspace, and the old traces where they are wanted. */
export function transportMappedCell(domain: Domain, work: Workspace, cell: i32): void {
  for (let side = 0; side < SIDES; side++)
    work.incoming[side] = incomingTrace(domain, work, cell, side);
  for (let axis = 0; axis < 2; axis++)
    for (let line = 0; line < domain.mesh.basis(axis).lines; line++)
      transportLine(domain, work, cell, axis, line);
  // Only now, because an outgoing trace may take the place of an incoming one.
  for (let side = 0; side < SIDES; side++) {
    const out = domain.tracesOut[cell * SIDES + side];
    if (out) writeTraceForNeighbour(domain, out, cell, side);
  }
  for (let node: usize = 0; node < <usize>domain.mesh.nodes; node++)
    measureConserved(
      domain.grid,
      work.updated + node * CONSERVED_BYTES,
      work.transported + node * domain.grid.bytes,
    );
}
