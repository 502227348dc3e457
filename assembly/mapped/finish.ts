// What the rest of a sweep takes from a mapped cell's solution: its moments, and what crosses a cut.
import { isOutflow } from '../boundaries';
import { Domain } from '../domain';
import { weightedSum } from '../math/blocks';
import { PAIR_BYTES, both, dot, firsts, plus, plusProduct, seconds, times } from '../math/pair';
import { SIDES } from '../mesh';
import { Span } from '../span';
import { NO_CUT } from '../steady/state';
import { partialAt } from '../steady/sweep';
import { outwardNormal } from './halves';
import { Run } from './run';
import { RAY_BYTES, SECTOR_BYTES, Front, Ray } from './sector';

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
  addTo(moments, 9, firsts(cubes, both(0)));
}

function addInternalEnergy(moments: Span<v128>, run: Run, node: i32): void {
  let sum = both(0);
  let at = run.values + <usize>node * SECTOR_BYTES;
  for (let ray = run.rays; ray != run.end; ray += RAY_BYTES, at += PAIR_BYTES)
    sum = plus(sum, v128.load(at));
  addTo(moments, 9, firsts(both(0), sum));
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

/** Hands a solved sector on to the moments, the cuts, and a cell that keeps its distributions. */
export function finishSector(domain: Domain, front: Front, run: Run): void {
  const mesh = domain.mesh,
    cell = run.cell;
  for (let node = 0; node < mesh.nodes; node++) {
    const moments = changetype<Span<v128>>(partialAt(domain, cell, node, front.group));
    if (front.layer == 0) addMoments(moments, run, node);
    else if (domain.grid.isMolecular) addInternalEnergy(moments, run, node);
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
