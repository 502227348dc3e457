// The upwind DG equations of a mapped cell, (ν + v·∇) f = source, for some velocities of a sector.
// These are taken in runs that enter by the same faces. Within a run the matrix is ν + vx X + vy Y, and
// as in a square it joins only the nodes of one line.
import { Domain } from '../domain';
import { clearBlock, copyBlock } from '../math/blocks';
import { PAIR_BYTES, both, minus, plus, plusProduct, times } from '../math/pair';
import { SIDES } from '../mesh';
import { crossEdgesOfRun } from '../round/edges';
import { Span } from '../span';
import { eliminate } from '../steady/solve';
import { NO_CUT } from '../steady/state';
import { targetAt } from '../steady/unknowns';
import { Workspace } from '../workspace';
import { assembleLine, entersAt, writeSource } from './assemble';
import { finishSector } from './finish';
import { Run } from './run';
import { RAY_BYTES, SECTOR_BYTES } from './sector';

// Velocities that are eliminated together in a cell of degree 2 or 3, whose matrices must stay in cache.
const BATCH_BYTES: usize = 8 * PAIR_BYTES;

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

function solveRun(domain: Domain, work: Workspace, run: Run): void {
  const count = domain.mesh.x.nodes;
  for (let line = 0; line < 2 * count; line++) {
    if (count == 2) inline.always(assembleLine(domain, work, run, line >> 1, line & 1, 2));
    else assembleLine(domain, work, run, line / count, line % count, count);
  }
  if (count == 2) solveBilinear(run, work.collisionRates);
  else solveInBatches(run, work.collisionRates, count);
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
    work.collisionRates[node] = targetAt(domain, cell, node).rate + domain.steady.stepRate;
  run.cell = cell;
  front.solved[cell] |= velocities;
  while (velocities) {
    const from = <i32>ctz(velocities),
      to = from + <i32>ctz(~(velocities >> (<u64>from)));
    run.select(front, from, to);
    for (let node = 0; node < domain.mesh.nodes; node++) writeSource(domain, run, node);
    if (domain.mesh.isRound) crossEdgesOfRun(domain, front, run, false);
    for (let start = from; start < to;) {
      const end = min(to, start + 1 + <i32>ctz(lasts >> (<u64>start)));
      run.select(front, start, end);
      solveRun(domain, work, run);
      start = end;
    }
    run.select(front, from, to);
    if (domain.mesh.isRound) crossEdgesOfRun(domain, front, run, true);
    velocities &= ~u64(1) << u64(to - 1);
  }
  // Only now, or the sums would depend on the order in which the velocities became ready.
  if (front.solved[cell] != front.all) return;
  run.select(front, 0, front.count);
  finishSector(domain, front, run);
}
