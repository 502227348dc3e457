// The sources and the matrix of a run's equations in a mapped cell.
import { isOutflow } from '../boundaries';
import { Domain } from '../domain';
import { weightedSum } from '../math/blocks';
import {
  PAIR_BYTES,
  both,
  first,
  larger,
  lengthOf,
  pair,
  plus,
  plusProduct,
  scaled,
  second,
  smaller,
  times,
} from '../math/pair';
import { SIDES } from '../mesh';
import { Span } from '../span';
import { NO_CUT } from '../steady/state';
import { HEADER_BYTES } from '../steady/targets';
import { targetAt } from '../steady/unknowns';
import { signOf } from '../velocity/grid';
import { Workspace } from '../workspace';
import { outwardNormal } from './halves';
import { Run } from './run';
import { RAY_BYTES, SECTOR_BYTES, Front, Ray } from './sector';

/** Sources and moments do not depend on the faces, so they take a whole stretch of runs at once. */
export function writeSource(domain: Domain, run: Run, node: i32): void {
  const target = changetype<usize>(targetAt(domain, run.cell, node)) + HEADER_BYTES;
  const start = run.values + <usize>node * SECTOR_BYTES,
    end = run.end;
  let out = start,
    ray = run.rays;
  if (domain.hasPlainTargets) {
    do {
      const x = target + changetype<Ray>(ray).factorX,
        y = target + changetype<Ray>(ray).factorY;
      v128.store(out, times(v128.load64_splat(x), v128.load(y)));
      out += PAIR_BYTES;
    } while ((ray += RAY_BYTES) != end);
  } else {
    do {
      const x = target + changetype<Ray>(ray).factorX,
        y = target + changetype<Ray>(ray).factorY;
      const even = plusProduct(
        times(v128.load64_splat(x), v128.load(y)),
        v128.load64_splat(x, 16),
        v128.load(y, 32),
      );
      const odd = plusProduct(
        times(v128.load64_splat(x, 8), v128.load(y, 16)),
        v128.load64_splat(x, 24),
        v128.load(y, 48),
      );
      v128.store(out, plus(even, odd));
      out += PAIR_BYTES;
    } while ((ray += RAY_BYTES) != end);
  }
  const extra = domain.extraSourceAt(run.cell, node);
  if (!extra) return;
  for (ray = run.rays, out = start; ray != end; ray += RAY_BYTES, out += PAIR_BYTES)
    v128.store(out, plus(v128.load(out), v128.load(extra + changetype<Ray>(ray).offset)));
}

/** One point of a side, through which a run enters. It lies in the workspace. */
@unmanaged
class Inflow {
  /** The first of the sources along its line. */
  out: usize;
  stride: usize;
  /** A cut's distribution, or else the first of the neighbour's nodes along its line. */
  from: usize;
  fromStride: usize;
  ends: Span<f64>;
  /** 1 if the side is the low one. */
  isLow: i32;
  normalX: f64;
  normalY: f64;

  /** [k]: what the flux adds to each source. */
  @inline
  get weights(): Span<f64> {
    return changetype<Span<f64>>(changetype<usize>(this) + offsetof<Inflow>());
  }
}

// prettier-ignore
function addFlux(run: Run, inflow: Inflow, count: i32, isCut: bool): void {
  const normalX = both(inflow.normalX), normalY = both(inflow.normalY), stride = inflow.stride, fromStride = inflow.fromStride;
  const weights = inflow.weights, weight0 = weights.splat(0), weight1 = weights.splat(1);
  const ends = inflow.ends, end0 = ends.splat(0), end1 = ends.splat(1), end = run.end;
  let out = inflow.out, from = inflow.from, ray = run.rays;
  do {
    const speed = plusProduct(times(v128.load64_splat(ray), normalX), v128.load64_splat(ray, 8), normalY);
    let flux: v128;
    // On a cut, a velocity along the face may hold what left in an earlier sweep.
    if (isCut) flux = times(inflow.isLow ? larger(speed, both(0)) : smaller(speed, both(0)), v128.load(from + changetype<Ray>(ray).offset));
    else if (count == 2) flux = times(speed, plusProduct(times(end0, v128.load(from)), end1, v128.load(from + fromStride)));
    else flux = times(speed, weightedSum(count, ends, from, fromStride));
    v128.store(out, plusProduct(v128.load(out), weight0, flux));
    if (count > 1) v128.store(out + stride, plusProduct(v128.load(out + stride), weight1, flux));
    for (let k = 2; count > 2 && k < count; k++)
      v128.store(out + <usize>k * stride, plusProduct(v128.load(out + <usize>k * stride), weights.splat(k), flux));
    out += PAIR_BYTES;
    if (!isCut) from += PAIR_BYTES;
  } while ((ray += RAY_BYTES) != end);
}

/** Adds what enters at one point of a side to the sources along its line. */
function addInflow(domain: Domain, work: Workspace, run: Run, side: i32, point: i32): void {
  const mesh = domain.mesh,
    cell = run.cell,
    basis = mesh.basis(side >> 1),
    count = basis.nodes;
  const inflow = changetype<Inflow>(work.operators);
  const node = point * basis.lineStride,
    cut = domain.steady.cutAt[cell * SIDES + side];
  inflow.out = run.values + <usize>node * SECTOR_BYTES;
  inflow.stride = <usize>basis.nodeStride * SECTOR_BYTES;
  inflow.normalX = first(mesh.fluxNormal(cell, side, point));
  inflow.normalY = second(mesh.fluxNormal(cell, side, point));
  for (let k = 0; k < count; k++)
    inflow.weights[k] =
      basis.lift[(side & 1) * count + k] * mesh.inverseMeasure(cell, node + k * basis.nodeStride);
  if (cut != NO_CUT) {
    inflow.from = domain.steady.cuts[cut].face + <usize>point * domain.grid.bytes;
    inflow.isLow = 1 - (side & 1);
    return addFlux(run, inflow, count, true);
  }
  const facing = mesh.facing(cell, side),
    beyond = mesh.basis(facing >> 1);
  const line = <usize>(mesh.facingPoint(cell, side, point) * beyond.lineStride) * SECTOR_BYTES;
  inflow.from =
    work.front.solutions[mesh.neighbour(cell, side)] + <usize>run.first * PAIR_BYTES + line;
  inflow.fromStride = <usize>beyond.nodeStride * SECTOR_BYTES;
  inflow.ends = beyond.end(facing);
  if (count == 2) inline.always(addFlux(run, inflow, 2, false));
  else addFlux(run, inflow, count, false);
}

export function entersAt(domain: Domain, front: Front, cell: i32, side: i32, point: i32): u64 {
  if (domain.steady.cutAt[cell * SIDES + side] == NO_CUT) return front.needs[cell * SIDES + side];
  return front.entering(outwardNormal(domain.mesh, cell, side, point));
}

/** The flattening of steady/flattening.ts, with the speed along the middle of the sector for |v|. */
function addFlattening(
  domain: Domain,
  front: Front,
  cell: i32,
  axis: i32,
  line: i32,
  entries: Span<v128>,
): void {
  const basis = domain.mesh.basis(axis),
    count = basis.nodes;
  const middle = front.velocity(front.count >> 1);
  const rate = scaled(
    (domain.steady.flattenings[2 * cell + axis] * domain.mesh.inverseWidth(cell, axis)) /
      lengthOf(middle),
    middle,
  );
  const weights = domain.mesh.weightsOf(cell).from(line * basis.lineStride);
  let whole: f64 = 0;
  for (let l = 0; l < count; l++) whole += weights[l * basis.nodeStride];
  for (let k = 0; k < count; k++)
    for (let l = 0; l < count; l++)
      entries[k * count + l] = plus(
        entries[k * count + l],
        scaled(<f64>(k == l) - weights[l * basis.nodeStride] / whole, rate),
      );
}

/** Writes one line's entries, and adds its inflow to the sources. An outflow sends in the line's own mean. */
export function assembleLine(
  domain: Domain,
  work: Workspace,
  run: Run,
  axis: i32,
  line: i32,
  count: i32,
): void {
  const mesh = domain.mesh,
    cell = run.cell,
    basis = mesh.basis(axis);
  const start = line * basis.lineStride,
    front = work.front;
  const entries = run.entries.from((axis * count + line) * count * count);
  for (let k = 0; k < count; k++)
    for (let l = 0; l < count; l++)
      entries[k * count + l] = scaled(
        -basis.volume[k * count + l] * mesh.inverseMeasure(cell, start + k * basis.nodeStride),
        mesh.fluxMetric(cell, start + l * basis.nodeStride, axis),
      );
  for (let side = 2 * axis; side < 2 * axis + 2 && !mesh.isCollapsed(cell, side); side++) {
    const enters = ((entersAt(domain, front, cell, side, line) >> (<u64>run.first)) & 1) != 0;
    if (enters && !isOutflow(domain, cell, side)) {
      addInflow(domain, work, run, side, line);
      continue;
    }
    const normal = mesh.fluxNormal(cell, side, line),
      trace = enters ? basis.weights : basis.end(side);
    for (let k = 0; k < count; k++) {
      const lifted = scaled(
        -basis.lift[(side & 1) * count + k] *
          mesh.inverseMeasure(cell, start + k * basis.nodeStride),
        normal,
      );
      for (let l = 0; l < count; l++)
        entries[k * count + l] = plusProduct(entries[k * count + l], lifted, trace.splat(l));
    }
  }
  for (let k = 0; k < count && axis == 0 && mesh.isRound; k++) {
    const turning =
      signOf(front.level.wind) * front.level.leaving * mesh.curvature(cell, start + k);
    entries[k * (count + 1)] = plus(entries[k * (count + 1)], pair(0, turning));
  }
  if (domain.steady.flattenings[2 * cell + axis] > 0)
    addFlattening(domain, front, cell, axis, line, entries);
}
