// Upwind DG along y in a tensor cell of a round mesh, where the girth weights every integral.
import { Mesh } from '../mesh';
import { signOf } from '../velocity/grid';

/** In place of an entry of `Basis.upwind`. It is that of −vy ∂f/∂y, which leaves −vy f/y to the turning. */
function radialUpwind(mesh: Mesh, cell: i32, wind: i32, k: i32, l: i32): f64 {
  const basis = mesh.y,
    count = basis.nodes;
  const inside = basis.volume[k * count + l] * mesh.girth(cell, l * basis.nodeStride);
  const leaving =
    basis.lift[wind * count + k] * basis.end(wind)[l] * mesh.faceGirth(cell, 2 + wind, 0);
  const spreading =
    k == l ? mesh.curvature(cell, k * basis.nodeStride) / mesh.inverseWidth(cell, 1) : 0;
  return signOf(wind) * ((inside + leaving) / mesh.girth(cell, k * basis.nodeStride) + spreading);
}

/** Along either axis of any tensor cell. */
export function upwindEntry(mesh: Mesh, cell: i32, axis: i32, wind: i32, k: i32, l: i32): f64 {
  if (axis == 1 && mesh.isRound) return radialUpwind(mesh, cell, wind, k, l);
  const basis = mesh.basis(axis);
  return basis.upwind[(wind * basis.nodes + k) * basis.nodes + l];
}
