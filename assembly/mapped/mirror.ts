// Specular reflection at an oblique wall, where a velocity's image falls between the nodes. The
// Maxwellian part of what arrives is its own image; the rest is interpolated. A last small multiple of the
// Maxwellian then returns exactly the mass, the energy and the momentum along the wall that arrived.
import { CONSERVED_BYTES, Conserved } from '../gas';
import { addBlockTimesVector, invertBlock } from '../linear/dense';
import { clearBlock } from '../math/blocks';
import {
  PAIR_BYTES,
  both,
  dot,
  first,
  lengthOf,
  minus,
  pair,
  perpendicular,
  plus,
  plusProduct,
  scaled,
  second,
} from '../math/pair';
import { ALL_QUADRANTS, VelocityGrid } from '../velocity/grid';
import { writeMaxwellian } from '../velocity/maxwellian';
import { measureConserved } from '../velocity/moments';
import { fitNearestMaxwellian } from '../velocity/nearest';
import { Workspace } from '../workspace';
import { measureHalfFlux, writeEntering } from './halves';
import { departureNear, departureOnRings } from './image';

/** Leaves in `departure` the Maxwellian of what arrives together with its image. False if nothing arrives. */
function fitSymmetricGas(
  grid: VelocityGrid,
  work: Workspace,
  arriving: usize,
  outwards: v128,
  tangent: v128,
): bool {
  for (let at: usize = 0; at < grid.bytes; at += PAIR_BYTES) {
    const speed = dot(v128.load(grid.velocities + at), outwards);
    v128.store(
      work.departure + at,
      speed < 0 ? both(0) : scaled(speed > 0 ? 2 : 1, v128.load(arriving + at)),
    );
  }
  // The fluxes give the speed along the wall, because for gas at rest only they cancel on half a grid.
  const sums = Conserved.at(work.point);
  measureHalfFlux(grid, work.point, arriving, outwards, false);
  const slide = dot(pair(sums.momentumX, sums.momentumY), tangent) / sums.mass;
  measureConserved(grid, work.point, work.departure);
  const momentum = scaled(sums.mass * slide, tangent);
  sums.assign(sums.mass, first(momentum), second(momentum), sums.energy);
  work.gas.setConserved(work.point);
  if (!work.gas.isPhysical) return false;
  fitNearestMaxwellian(grid, work);
  writeMaxwellian(grid, work, work.departure, ALL_QUADRANTS, 1);
  return true;
}

/** Adds the flux of mass, of momentum along the wall and of energy, all in the gas's frame and units. */
function addInvariants(
  sums: Conserved,
  work: Workspace,
  carried: v128,
  slide: f64,
  energy: f64,
): void {
  const mass = first(carried);
  sums.mass += mass;
  sums.momentumX += slide * mass;
  sums.momentumY += energy * mass + second(carried) / work.gas.temperature;
}

/** Multiplies the entering Maxwellian by 1, the speed along the wall and the energy, and adds of each what balances the fluxes. */
function conserve(
  grid: VelocityGrid,
  work: Workspace,
  image: usize,
  arriving: usize,
  outwards: v128,
  tangent: v128,
): void {
  const drift = pair(work.gas.ux, work.gas.uy),
    perThermal = 1 / Math.sqrt(work.gas.temperature);
  // The columns of a matrix of size four, whose last row and column are those of the identity; its inverse; two vectors.
  const matrix = work.checks,
    inverse = matrix + 4 * CONSERVED_BYTES;
  const excess = inverse + 4 * CONSERVED_BYTES,
    factors = excess + CONSERVED_BYTES;
  clearBlock(matrix, 10 * CONSERVED_BYTES);
  Conserved.at(matrix + 3 * CONSERVED_BYTES).energy = 1;
  for (let pass = 0; pass < 2; pass++) {
    for (let at: usize = 0; at < grid.bytes; at += PAIR_BYTES) {
      if (pass == 0 && at % grid.quadrantBytes >= grid.layerBytes) continue;
      const velocity = v128.load(grid.velocities + at);
      const speed = dot(velocity, outwards);
      const peculiar = scaled(perThermal, minus(velocity, drift));
      const slide = dot(peculiar, tangent),
        energy = 0.5 * dot(peculiar, peculiar);
      if (pass == 0)
        addInvariants(
          Conserved.at(excess),
          work,
          scaled(speed, v128.load((speed < 0 ? image : arriving) + at)),
          slide,
          energy,
        );
      if (!(speed < 0)) continue;
      const maxwellian = v128.load(work.departure + at);
      for (let column: usize = 0; column < 3; column++) {
        const shape = scaled(column == 0 ? 1 : column == 1 ? slide : energy, maxwellian);
        if (pass == 0)
          addInvariants(
            Conserved.at(matrix + column * CONSERVED_BYTES),
            work,
            scaled(speed, shape),
            slide,
            energy,
          );
        else
          v128.store(
            image + at,
            plusProduct(
              v128.load(image + at),
              v128.load64_splat(factors + column * sizeof<f64>()),
              shape,
            ),
          );
      }
    }
    if (pass > 0) return;
    invertBlock(inverse, matrix, 4);
    addBlockTimesVector(factors, -1, inverse, excess, 4);
  }
}

/** Adds a share of the mirror image of what arrives to what enters. */
export function addObliqueImage(
  grid: VelocityGrid,
  work: Workspace,
  incoming: usize,
  arriving: usize,
  outwards: v128,
  share: f64,
): void {
  const normal = scaled(1 / lengthOf(outwards), outwards),
    tangent = perpendicular(normal);
  const image = work.transported;
  if (!fitSymmetricGas(grid, work, arriving, outwards, tangent)) return;
  clearBlock(image, grid.bytes);
  for (let start: usize = 0; start < grid.bytes; start += grid.quadrantBytes) {
    for (let row = 0, at = start; row < grid.y.count; row++) {
      for (let column = 0; column < grid.x.count; column++, at += PAIR_BYTES) {
        const velocity = v128.load(grid.velocities + at),
          weight = grid.x.weights[column] * grid.y.weights[row];
        if (weight == 0 || !(dot(velocity, outwards) < 0)) continue;
        const source = minus(velocity, scaled(2 * dot(velocity, normal), normal));
        for (let layer: usize = 0; layer < grid.quadrantBytes; layer += grid.layerBytes) {
          const departure = grid.isRound
            ? departureOnRings(
                grid,
                work,
                arriving,
                outwards,
                source,
                grid.rings.swirls[row],
                layer,
              )
            : departureNear(grid, work, arriving, outwards, source, layer);
          v128.store(
            image + at + layer,
            plus(v128.load(work.departure + at + layer), scaled(weight, departure)),
          );
        }
      }
    }
  }
  conserve(grid, work, image, arriving, outwards, tangent);
  writeEntering(grid, incoming, image, outwards, share, true);
}
