// The upwind DG equations of a mapped cell, (ν + v·∇) f = source, for some velocities of a sector.
// These are taken in runs that enter by the same faces. Within a run the matrix is ν + vx X + vy Y, and
// as in a square it joins only the nodes of one line.
import { isOutflow } from '../boundaries';
import { Domain } from '../domain';
import { Collision } from '../gas';
import { clearBlock, copyBlock, weightedSum } from '../math/blocks';
import {
  PAIR_BYTES,
  both,
  dot,
  first,
  larger,
  lengthOf,
  minus,
  plus,
  plusProduct,
  scaled,
  second,
  seconds,
  smaller,
  times,
} from '../math/pair';
import { SIDES } from '../mesh';
import { Span } from '../span';
import { eliminate } from '../steady/solve';
import { NO_CUT } from '../steady/state';
import { partialAt } from '../steady/sweep';
import { HEADER_BYTES } from '../steady/targets';
import { targetAt } from '../steady/unknowns';
import { Workspace } from '../workspace';
import { outwardNormal } from './halves';
import { RAY_BYTES, SECTOR_BYTES, Front, Ray } from './sector';

// Velocities that are eliminated together in a cell of degree 2 or 3, whose matrices must stay in cache.
const BATCH_BYTES: usize = 8 * PAIR_BYTES;

/** Some velocities in a row of the sector, in one cell. It lies in the workspace. */
@unmanaged
class Run {
  cell: i32;
  first: i32;
  rays: usize;
  end: usize;
  /** Of the first node and velocity. Sources are gathered here, and the solution takes their place. */
  values: usize;

  @inline
  select(front: Front, from: i32, to: i32): void {
    this.first = from;
    this.rays = front.rays + <usize>from * RAY_BYTES;
    this.end = front.rays + <usize>to * RAY_BYTES;
    this.values = front.solutions[this.cell] + <usize>from * PAIR_BYTES;
  }

  /** [axis][line][k][l]: the entries of X and Y. */
  @inline
  get entries(): Span<v128> {
    return changetype<Span<v128>>(changetype<usize>(this) + 32);
  }
}

/** Sources and moments do not depend on the faces, so they take a whole stretch of runs at once. */
function writeSource(domain: Domain, run: Run, node: i32): void {
  const target = changetype<usize>(targetAt(domain, run.cell, node)) + HEADER_BYTES;
  const start = run.values + <usize>node * SECTOR_BYTES,
    end = run.end;
  let out = start,
    ray = run.rays;
  if (domain.transport.collision == Collision.Bgk) {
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
  if (!domain.hasForce) return;
  const force = domain.distributionAt(run.cell, node);
  for (ray = run.rays, out = start; ray != end; ray += RAY_BYTES, out += PAIR_BYTES)
    v128.store(out, plus(v128.load(out), v128.load(force + changetype<Ray>(ray).offset)));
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
  inflow.normalX = first(mesh.normal(cell, side, point));
  inflow.normalY = second(mesh.normal(cell, side, point));
  for (let k = 0; k < count; k++)
    inflow.weights[k] =
      basis.lift[(side & 1) * count + k] * mesh.inverseJacobian(cell, node + k * basis.nodeStride);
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

function entersAt(domain: Domain, front: Front, cell: i32, side: i32, point: i32): u64 {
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
function assembleLine(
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
        -basis.volume[k * count + l] * mesh.inverseJacobian(cell, start + k * basis.nodeStride),
        mesh.metric(cell, start + l * basis.nodeStride, axis),
      );
  for (let side = 2 * axis; side < 2 * axis + 2 && !mesh.isCollapsed(cell, side); side++) {
    const enters = ((entersAt(domain, front, cell, side, line) >> (<u64>run.first)) & 1) != 0;
    if (enters && !isOutflow(domain, cell, side)) {
      addInflow(domain, work, run, side, line);
      continue;
    }
    const normal = mesh.normal(cell, side, line),
      trace = enters ? basis.weights : basis.end(side);
    for (let k = 0; k < count; k++) {
      const lifted = scaled(
        -basis.lift[(side & 1) * count + k] *
          mesh.inverseJacobian(cell, start + k * basis.nodeStride),
        normal,
      );
      for (let l = 0; l < count; l++)
        entries[k * count + l] = plusProduct(entries[k * count + l], lifted, trace.splat(l));
    }
  }
  if (domain.steady.flattenings[2 * cell + axis] > 0)
    addFlattening(domain, front, cell, axis, line, entries);
}

function entryOf(entries: Span<v128>, index: i32, vx: v128, vy: v128): v128 {
  return plusProduct(
    times(vx, v128.load64_splat(entries.address(index))),
    vy,
    v128.load64_splat(entries.address(index), 8),
  );
}

/** Two lines of two nodes: [A₀ E; G A₁], with E and G diagonal, by the Schur complement of A₀. */
// prettier-ignore
function solveBilinear(run: Run, rates: Span<f64>): void {
  const entries = run.entries, end = run.end;
  // The diagonal gathers from both axes.
  for (let node = 0; node < 4; node++) {
    const own = 4 * (node >> 1) + 3 * (node & 1);
    entries[own] = plus(entries[own], entries[8 + 4 * (node & 1) + 3 * (node >> 1)]);
  }
  let at = run.values, ray = run.rays;
  do {
    const vx = v128.load64_splat(ray), vy = v128.load64_splat(ray, 8);
    const a = plus(rates.splat(0), entryOf(entries, 0, vx, vy)), b = entryOf(entries, 1, vx, vy);
    const c = entryOf(entries, 2, vx, vy), d = plus(rates.splat(1), entryOf(entries, 3, vx, vy));
    const inverse = f64x2.div(both(1), minus(times(a, d), times(b, c)));
    const r0 = v128.load(at), r1 = v128.load(at, SECTOR_BYTES);
    const y0 = times(inverse, minus(times(d, r0), times(b, r1))), y1 = times(inverse, minus(times(a, r1), times(c, r0)));
    // A₀⁻¹ E = [p −q; −s t]
    const e0 = times(inverse, entryOf(entries, 9, vx, vy)), e1 = times(inverse, entryOf(entries, 13, vx, vy));
    const p = times(d, e0), q = times(b, e1), s = times(c, e0), t = times(a, e1);
    const g0 = entryOf(entries, 10, vx, vy), g1 = entryOf(entries, 14, vx, vy);
    const r2 = minus(v128.load(at, 2 * SECTOR_BYTES), times(g0, y0)), r3 = minus(v128.load(at, 3 * SECTOR_BYTES), times(g1, y1));
    const s00 = minus(plus(rates.splat(2), entryOf(entries, 4, vx, vy)), times(g0, p)), s01 = plusProduct(entryOf(entries, 5, vx, vy), g0, q);
    const s11 = minus(plus(rates.splat(3), entryOf(entries, 7, vx, vy)), times(g1, t)), s10 = plusProduct(entryOf(entries, 6, vx, vy), g1, s);
    const inverseOfSchur = f64x2.div(both(1), minus(times(s00, s11), times(s01, s10)));
    const f2 = times(inverseOfSchur, minus(times(s11, r2), times(s01, r3)));
    const f3 = times(inverseOfSchur, minus(times(s00, r3), times(s10, r2)));
    v128.store(at, plusProduct(minus(y0, times(p, f2)), q, f3));
    v128.store(at, plusProduct(minus(y1, times(t, f3)), s, f2), SECTOR_BYTES);
    v128.store(at, f2, 2 * SECTOR_BYTES);
    v128.store(at, f3, 3 * SECTOR_BYTES);
    at += PAIR_BYTES;
  } while ((ray += RAY_BYTES) != end);
}

/** Any other degree, by Gaussian elimination. A batch has an even length, so the last velocity may stand twice. */
function solveInBatches(run: Run, rates: Span<f64>, count: i32): void {
  const size = count * count,
    entries = run.entries;
  const unknowns = entries.address(2 * size * count),
    matrix = unknowns + <usize>size * BATCH_BYTES;
  const length = ((run.end - run.rays) / RAY_BYTES) * PAIR_BYTES;
  for (let start: usize = 0; start < length; start += BATCH_BYTES) {
    const used = min(BATCH_BYTES, length - start),
      bytes = used + (used & PAIR_BYTES);
    clearBlock(matrix, <usize>(size * size) * bytes);
    for (let at: usize = 0; at < bytes; at += PAIR_BYTES) {
      const place = start + min(at, used - PAIR_BYTES),
        ray = run.rays + (place / PAIR_BYTES) * RAY_BYTES;
      const vx = v128.load64_splat(ray),
        vy = v128.load64_splat(ray, 8);
      for (let j = 0, node = 0; j < count; j++) {
        for (let i = 0; i < count; i++, node++) {
          const row = matrix + <usize>(node * size) * bytes + at;
          v128.store(
            unknowns + <usize>node * BATCH_BYTES + at,
            v128.load(run.values + <usize>node * SECTOR_BYTES + place),
          );
          for (let l = 0; l < count; l++)
            v128.store(
              row + <usize>(j * count + l) * bytes,
              entryOf(entries, node * count + l, vx, vy),
            );
          for (let l = 0; l < count; l++) {
            const out = row + <usize>(l * count + i) * bytes;
            const entry = entryOf(entries, (size + i * count + j) * count + l, vx, vy);
            v128.store(out, l == j ? plus(plus(v128.load(out), rates.splat(node)), entry) : entry);
          }
        }
      }
    }
    eliminate(matrix, size, unknowns, BATCH_BYTES, bytes);
    for (let node: usize = 0; node < <usize>size; node++)
      copyBlock(run.values + node * SECTOR_BYTES + start, unknowns + node * BATCH_BYTES, used);
  }
}

function addTo(moments: Span<v128>, index: i32, value: v128): void {
  moments[index] = plus(moments[index], value);
}

/** In the order of steady/sweep.ts. The heat flux needs the third moments only as two sums. */
// prettier-ignore
function addMoments(moments: Span<v128>, run: Run, node: i32): void {
  let amounts = both(0), alongX = both(0), alongY = both(0), crossed = both(0), squares = both(0), cubes = both(0);
  let at = run.values + <usize>node * SECTOR_BYTES, ray = run.rays;
  const end = run.end;
  do {
    const value = v128.load(at), mass = v128.load64_splat(at);
    const vy = v128.load64_splat(ray, 8), flow = times(value, v128.load64_splat(ray));
    amounts = plus(amounts, value);
    alongX = plus(alongX, flow);
    alongY = plusProduct(alongY, value, vy);
    crossed = plusProduct(crossed, flow, vy);
    squares = plusProduct(squares, mass, v128.load(ray, 16));
    cubes = plusProduct(cubes, mass, v128.load(ray, 32));
    at += PAIR_BYTES;
  } while ((ray += RAY_BYTES) != end);
  addTo(moments, 0, amounts);
  addTo(moments, 1, alongY);
  addTo(moments, 2, seconds(squares, squares));
  addTo(moments, 3, seconds(cubes, cubes));
  addTo(moments, 4, alongX);
  addTo(moments, 5, crossed);
  addTo(moments, 7, squares);
  addTo(moments, 9, cubes);
}

/** Leaves on a cut what goes out through it, and what an outflow has sent in. */
function writeCut(domain: Domain, run: Run, side: i32, face: usize): void {
  const basis = domain.mesh.basis(side >> 1);
  const feedsItself = isOutflow(domain, run.cell, side);
  for (let point = 0; point < basis.lines; point++, face += domain.grid.bytes) {
    const outwards = outwardNormal(domain.mesh, run.cell, side, point);
    let from = run.values + <usize>(point * basis.lineStride) * SECTOR_BYTES;
    for (let ray = run.rays; ray != run.end; ray += RAY_BYTES, from += PAIR_BYTES) {
      const enters = dot(v128.load(ray), outwards) < 0;
      if (enters && !feedsItself) continue;
      v128.store(
        face + changetype<Ray>(ray).offset,
        weightedSum(
          basis.nodes,
          enters ? basis.weights : basis.end(side),
          from,
          <usize>basis.nodeStride * SECTOR_BYTES,
        ),
      );
    }
  }
}

function solveRun(domain: Domain, work: Workspace, run: Run): void {
  const count = domain.mesh.x.nodes;
  for (let line = 0; line < 2 * count; line++) {
    if (count == 2) inline.always(assembleLine(domain, work, run, line >> 1, line & 1, 2));
    else assembleLine(domain, work, run, line / count, line % count, count);
  }
  if (count == 2) solveBilinear(run, work.collisionRates);
  else solveInBatches(run, work.collisionRates, count);
}

/** Hands a solved stretch on to the moments, the cuts, and a cell that keeps its distributions. */
function finishStretch(domain: Domain, front: Front, run: Run): void {
  const mesh = domain.mesh,
    cell = run.cell;
  for (let node = 0; node < mesh.nodes; node++) {
    addMoments(changetype<Span<v128>>(partialAt(domain, cell, node, front.group)), run, node);
    if (!domain.isKinetic(cell)) continue;
    let from = run.values + <usize>node * SECTOR_BYTES;
    for (let ray = run.rays; ray != run.end; ray += RAY_BYTES, from += PAIR_BYTES)
      v128.store(domain.distributionAt(cell, node) + changetype<Ray>(ray).offset, v128.load(from));
  }
  for (let side = 0; side < SIDES; side++) {
    const cut = domain.steady.cutAt[cell * SIDES + side];
    if (cut != NO_CUT) writeCut(domain, run, side, domain.steady.cuts[cut].face);
  }
}

/** For the velocities of a mask, whose upwind neighbours have been solved. */
export function solveMappedCell(domain: Domain, work: Workspace, cell: i32, velocities: u64): void {
  const front = work.front;
  const run = changetype<Run>(work.matrix);
  // A bit for each velocity that differs from the next in where it enters.
  let lasts: u64 = 0;
  for (let side = 0; side < SIDES; side++) {
    // Only a cut may be curved.
    const points = domain.steady.cutAt[cell * SIDES + side] == NO_CUT ? 1 : domain.mesh.facePoints;
    for (let point = 0; point < points; point++) {
      const enters = entersAt(domain, front, cell, side, point);
      lasts |= enters ^ (enters >> 1);
    }
  }
  for (let node = 0; node < domain.mesh.nodes; node++)
    work.collisionRates[node] = targetAt(domain, cell, node).rate;
  run.cell = cell;
  while (velocities) {
    const from = <i32>ctz(velocities),
      to = from + <i32>ctz(~(velocities >> (<u64>from)));
    run.select(front, from, to);
    for (let node = 0; node < domain.mesh.nodes; node++) writeSource(domain, run, node);
    for (let start = from; start < to;) {
      const end = min(to, start + 1 + <i32>ctz(lasts >> (<u64>start)));
      run.select(front, start, end);
      solveRun(domain, work, run);
      start = end;
    }
    run.select(front, from, to);
    finishStretch(domain, front, run);
    velocities &= ~u64(1) << u64(to - 1);
  }
}
