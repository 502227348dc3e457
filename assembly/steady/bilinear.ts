// `solveCell` for the usual cell of two by two nodes, in closed form. With x₀ and x₁ the two lines of
// nodes along x, the equations are A₀ x₀ + e x₁ = r₀ and g x₀ + A₁ x₁ = r₁, where e and g are numbers. So
//
//   x₀ = (A₁ A₀ − e g)⁻¹ (A₁ r₀ − e r₁),   x₁ = (A₀ A₁ − e g)⁻¹ (A₀ r₁ − g r₀),
//
// and both matrices have one determinant. The traces that leave are taken while the nodes are in registers.
import { Domain } from '../domain';
import { PAIR_BYTES, both, minus, plus, plusProduct, times } from '../math/pair';
import { windOf } from '../velocity/grid';
import { Workspace } from '../workspace';
import { operatorAlong } from './solve';

// prettier-ignore
export function solveBilinearCell(domain: Domain, work: Workspace, quadrant: i32, firstRow: i32, endRow: i32, outX: usize, outY: usize): void {
  const grid = domain.grid;
  const alongX = operatorAlong(work, 0), alongY = operatorAlong(work, 1);
  const rates = work.collisionRates;
  const stride = grid.bytes;
  const lower = work.transported, upper = lower + 2 * stride;
  const inX = work.incoming[0], inY = work.incoming[1];
  const endX = domain.mesh.x.end(windOf(quadrant, 0)).splat(1), endY = domain.mesh.y.end(windOf(quadrant, 1)).splat(1);
  const x00 = alongX.splat(0), x01 = alongX.splat(1), x10 = alongX.splat(2), x11 = alongX.splat(3);
  const liftX0 = alongX.splat(4), liftX1 = alongX.splat(5);
  const speeds = grid.x.speeds.address(0), speedsEnd = grid.x.speeds.address(grid.x.count);
  let at = grid.offsetOf(quadrant) + <usize>(firstRow * grid.x.count) * PAIR_BYTES;
  for (let row = firstRow; row < endRow; row++) {
    const speedY = grid.rowSpeeds[row];
    const own0 = both(rates[0] + speedY * alongY[0]), own1 = both(rates[1] + speedY * alongY[0]);
    const own2 = both(rates[2] + speedY * alongY[3]), own3 = both(rates[3] + speedY * alongY[3]);
    const e = both(speedY * alongY[1]), g = both(speedY * alongY[2]), eg = times(e, g);
    const liftY0 = both(speedY * alongY[4]), liftY1 = both(speedY * alongY[5]);
    let speedAt = speeds;
    do {
      const speed = v128.load64_splat(speedAt);
      const next = at + stride;
      const left0 = times(speed, v128.load(inX + at)), left1 = times(speed, v128.load(inX + next));
      const below0 = v128.load(inY + at), below1 = v128.load(inY + next);
      const r0 = plusProduct(plusProduct(v128.load(lower + at), liftX0, left0), liftY0, below0);
      const r1 = plusProduct(plusProduct(v128.load(lower + next), liftX1, left0), liftY0, below1);
      const r2 = plusProduct(plusProduct(v128.load(upper + at), liftX0, left1), liftY1, below0);
      const r3 = plusProduct(plusProduct(v128.load(upper + next), liftX1, left1), liftY1, below1);

      // A_j = [p_j s; t q_j]
      const s = times(speed, x01), t = times(speed, x10);
      const diagonal0 = times(speed, x00), diagonal1 = times(speed, x11);
      const p0 = plus(own0, diagonal0), q0 = plus(own1, diagonal1), p1 = plus(own2, diagonal0), q1 = plus(own3, diagonal1);
      const b0 = minus(plusProduct(times(p1, r0), s, r1), times(e, r2)), b1 = minus(plusProduct(times(q1, r1), t, r0), times(e, r3));
      const b2 = minus(plusProduct(times(p0, r2), s, r3), times(g, r0)), b3 = minus(plusProduct(times(q0, r3), t, r2), times(g, r1));
      const shared = minus(times(s, t), eg);
      const u = plusProduct(shared, p0, p1), w = plusProduct(shared, q0, q1);
      const m = plus(p1, q0), n = plus(p0, q1);
      const sm = times(s, m), tn = times(t, n);
      const inverse = f64x2.div(both(1), minus(times(u, w), times(sm, tn)));
      const f0 = times(minus(times(w, b0), times(sm, b1)), inverse), f1 = times(minus(times(u, b1), times(tn, b0)), inverse);
      const f2 = times(minus(times(w, b2), times(times(s, n), b3)), inverse), f3 = times(minus(times(u, b3), times(times(t, m), b2)), inverse);

      v128.store(lower + at, f0); v128.store(lower + next, f1);
      v128.store(upper + at, f2); v128.store(upper + next, f3);
      v128.store(outX + at, plusProduct(f0, endX, minus(f1, f0))); v128.store(outX + next, plusProduct(f2, endX, minus(f3, f2)));
      v128.store(outY + at, plusProduct(f0, endY, minus(f2, f0))); v128.store(outY + next, plusProduct(f1, endY, minus(f3, f1)));
      at += PAIR_BYTES;
    } while ((speedAt += sizeof<f64>()) != speedsEnd);
  }
}
