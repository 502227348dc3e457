// Free flight turns a velocity from inwards to outwards, at the rate w sin φ / y. In conservative form,
//
//   ∂(ω f)/∂t = (w/y) (α₋ f₋ − α₊ f₊),   α₊ = α₋ − ω cos φ,
//
// where ω is a level's weight and f₋ and f₊ lie at its edges. That recurrence, from neutron transport, keeps a
// uniform gas exact. This is the explicit form, whose edge values have van Leer's limited slope in cos φ.
import { Domain } from '../domain';
import { CONSERVED_BYTES } from '../gas';
import { clearBlock } from '../math/blocks';
import {
  PAIR_BYTES,
  both,
  larger,
  minus,
  plus,
  plusProduct,
  scaled,
  smaller,
  times,
} from '../math/pair';
import { VelocityGrid } from '../velocity/grid';
import { measureConserved } from '../velocity/moments';
import { Workspace } from '../workspace';
import { AngleLevel, withSwirl } from './rings';

/** Of a level's first velocity, for a wind along x. */
function offsetOfLevel(grid: VelocityGrid, level: AngleLevel, windX: i32, layer: i32): usize {
  return (
    grid.offsetOf(2 * level.wind + windX) +
    <usize>layer * grid.layerBytes +
    <usize>(level.firstRow * grid.x.count) * PAIR_BYTES
  );
}

/** Writes a level's f, with g2 less the swirl, which does not go along when a velocity turns. */
function unwind(grid: VelocityGrid, out: usize, from: usize, level: AngleLevel, layer: i32): void {
  const perAngle = both(level.perAngle),
    rowBytes = <usize>grid.x.count * PAIR_BYTES;
  for (let speed = 0; speed < grid.rings.speedCount; speed++) {
    const swirl = both(layer ? 0 : -grid.rings.swirls[level.firstRow + speed]);
    const end = from + rowBytes;
    do {
      v128.store(out, times(perAngle, withSwirl(v128.load(from), swirl)));
      out += PAIR_BYTES;
    } while ((from += PAIR_BYTES) != end);
  }
}

/** `values` are the level's own, unwound, between those of its neighbours. `fluxes` come in and go out. */
// prettier-ignore
function turnLevel(
  grid: VelocityGrid, out: usize, values: usize, fluxes: usize, index: i32, layer: i32, turn: f64, spreads: bool,
): void {
  const rings = grid.rings, level = rings.levels[index], rowBytes = <usize>grid.x.count * PAIR_BYTES;
  const bytes = <usize>rings.speedCount * rowBytes;
  // The first level has only the slope ahead of it, and the last passes nothing on.
  const back = index == 0 ? bytes : -bytes, ahead = index + 1 == 2 * rings.angles ? -bytes : bytes;
  const ofLast = both(index == 0 ? -level.ofNext : level.ofLast), ofNext = both(level.ofNext), passing = both(level.passing);
  const spreading = both(spreads ? level.cosine / level.perAngle : 0);
  for (let speed = 0; speed < rings.speedCount; speed++) {
    const rate = both(turn * rings.speeds[speed]), swirl = both(layer ? 0 : rings.swirls[level.firstRow + speed]);
    const end = values + rowBytes;
    do {
      const own = v128.load(values);
      const last = times(ofLast, minus(own, v128.load(values + back))), next = times(ofNext, minus(v128.load(values + ahead), own));
      const low = smaller(last, next), high = larger(last, next), mean = scaled(0.5, plus(last, next));
      const rise = smaller(larger(mean, smaller(plus(high, high), both(0))), larger(plus(low, low), both(0)));
      const flux = times(passing, plus(own, rise));
      const gain = minus(v128.load(fluxes), plusProduct(flux, spreading, own));
      v128.store(fluxes, flux);
      v128.store(out, plusProduct(v128.load(out), rate, withSwirl(gain, swirl)));
      out += PAIR_BYTES; fluxes += PAIR_BYTES;
    } while ((values += PAIR_BYTES) != end);
  }
}

/** Adds the turning to the transported distributions, and measures them again. A tensor cell's transport has left it −vy f/y too. */
export function turnCell(domain: Domain, work: Workspace, cell: i32): void {
  const mesh = domain.mesh,
    grid = domain.grid,
    rings = grid.rings;
  const bytes = <usize>(rings.speedCount * grid.x.count) * PAIR_BYTES;
  const values = work.departure,
    fluxes = values + <usize>(2 * rings.angles) * bytes;
  for (let node = 0; node < mesh.nodes; node++) {
    const from = domain.distributionAt(cell, node),
      out = work.transported + <usize>node * grid.bytes;
    const turn = domain.stage.transportStep * mesh.curvature(cell, node);
    for (let part = 0; part < 2 * grid.layers; part++) {
      const windX = part & 1,
        layer = part >> 1;
      clearBlock(fluxes, bytes);
      for (let index = 0; index < 2 * rings.angles; index++) {
        const level = rings.levels[index];
        unwind(
          grid,
          values + <usize>index * bytes,
          from + offsetOfLevel(grid, level, windX, layer),
          level,
          layer,
        );
      }
      for (let index = 0; index < 2 * rings.angles; index++) {
        const at = out + offsetOfLevel(grid, rings.levels[index], windX, layer);
        turnLevel(
          grid,
          at,
          values + <usize>index * bytes,
          fluxes,
          index,
          layer,
          turn,
          !mesh.isMapped,
        );
      }
    }
    measureConserved(grid, work.updated + <usize>node * CONSERVED_BYTES, out);
  }
}
