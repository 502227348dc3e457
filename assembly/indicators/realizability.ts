// Filbet and Rey's (2015) criterion, as Filbet and Xiong print it: how far the eigenvalues of the
// moment realizability matrix V = I + A − (2/3) B⊗B move from Navier-Stokes to Burnett. A is the stress
// over p, taken without its trace, and B the heat flux over p√T. Each lane holds one of the two models.
import { Domain } from '../domain';
import { CONSERVED_BYTES, Gas } from '../gas';
import { clearBlock } from '../math/blocks';
import {
  PAIR_BYTES,
  both,
  first,
  minus,
  pair,
  plus,
  plusProduct,
  scaled,
  second,
  times,
} from '../math/pair';
import { NO_NEIGHBOUR, SIDES } from '../mesh';
import { signOf } from '../velocity/grid';
import { Workspace } from '../workspace';
import {
  Centre,
  gradientAtCentre,
  recallCentre,
  writeCurvature,
  writeMappedCurvature,
  writePrimitiveChange,
} from './centres';

/** ∂²/∂x∂y, from the gradients of the neighbours along both axes. */
function writeTwist(domain: Domain, work: Workspace, out: usize, cell: i32): Centre {
  const mesh = domain.mesh;
  if (mesh.isMapped) return writeMappedCurvature(domain, work.gas, out, cell, 2);
  clearBlock(out, CONSERVED_BYTES);
  for (let side = 0; side < SIDES && mesh.dimensions == 2; side++) {
    const axis = side >> 1;
    const other = mesh.neighbour(cell, side) == NO_NEIGHBOUR ? cell : mesh.neighbour(cell, side);
    recallCentre(domain, work, other);
    writePrimitiveChange(
      work.updated,
      work.gas,
      gradientAtCentre(domain, work, other) + <usize>(1 - axis) * CONSERVED_BYTES,
    );
    const weight = both(0.25 * signOf(side & 1) * mesh.inverseWidth(cell, axis));
    for (let part: usize = 0; part < CONSERVED_BYTES; part += PAIR_BYTES)
      v128.store(
        out + part,
        plusProduct(v128.load(out + part), weight, v128.load(work.updated + part)),
      );
  }
  return Centre.at(out);
}

/** One component of Burnett's stress, but for its term in D, from the derivatives along two axes and along both. */
function stressBracket(gas: Gas, one: Centre, other: Centre, mixed: Centre): f64 {
  const volume = 1 / gas.density;
  const densities =
    gas.temperature * volume * (one.density * other.density * volume - mixed.density);
  const crossed =
    0.5 * volume * (one.temperature * other.density + other.temperature * one.density);
  return (
    densities -
    crossed +
    one.ux * other.ux +
    one.uy * other.uy +
    (one.temperature * other.temperature) / gas.temperature
  );
}

function models(navierStokes: f64, burnett: f64): v128 {
  return pair(navierStokes, navierStokes + burnett);
}

function gapOf(eigenvalues: v128): f64 {
  return Math.abs(second(eigenvalues) - first(eigenvalues));
}

export function eigenvalueShift(domain: Domain, work: Workspace, cell: i32): f64 {
  const room = work.checks;
  const xx = writeCurvature(domain, work.gas, room, cell, 0);
  const yy = Centre.at(room + CONSERVED_BYTES);
  if (domain.mesh.dimensions == 2)
    writeCurvature(domain, work.gas, room + CONSERVED_BYTES, cell, 1);
  else clearBlock(room + CONSERVED_BYTES, CONSERVED_BYTES);
  const xy = writeTwist(domain, work, room + 2 * CONSERVED_BYTES, cell);
  recallCentre(domain, work, cell);
  const gradient = gradientAtCentre(domain, work, cell);
  const x = writePrimitiveChange(room + 3 * CONSERVED_BYTES, work.gas, gradient);
  const y = writePrimitiveChange(room + 4 * CONSERVED_BYTES, work.gas, gradient + CONSERVED_BYTES);
  const density = work.gas.density,
    temperature = work.gas.temperature;
  const time = domain.transport.viscosityAt(temperature) / (density * temperature);

  // D(u), twice the rate of strain without its trace.
  const dilation = x.ux + y.uy;
  const strainXX = 2 * x.ux - (2.0 / 3) * dilation,
    strainYY = 2 * y.uy - (2.0 / 3) * dilation,
    strainXY = x.uy + y.ux;

  const bracketXX = stressBracket(work.gas, x, x, xx) - (strainXX * dilation) / 3;
  const bracketYY = stressBracket(work.gas, y, y, yy) - (strainYY * dilation) / 3;
  const bracketXY = stressBracket(work.gas, x, y, xy) - (strainXY * dilation) / 3;
  const third = (bracketXX + bracketYY + ((strainXX + strainYY) * dilation) / 3) / 3;
  const factor = -2 * time * time;
  const stressXX = models(-time * strainXX, factor * (bracketXX - third));
  const stressYY = models(-time * strainYY, factor * (bracketYY - third));
  const stressXY = models(-time * strainXY, factor * bracketXY);

  // 2 D ∇p / ρ + 16 D ∇T is D times this.
  const pullX = (2 * temperature * x.density) / density + 18 * x.temperature;
  const pullY = (2 * temperature * y.density) / density + 18 * y.temperature;
  const alongX =
    2.5 * dilation * x.temperature -
    10 * (x.ux * x.temperature + y.ux * y.temperature) +
    strainXX * pullX +
    strainXY * pullY +
    (temperature * (xx.ux + yy.ux + 2 * (xx.ux + xy.uy))) / 3;
  const alongY =
    2.5 * dilation * y.temperature -
    10 * (x.uy * x.temperature + y.uy * y.temperature) +
    strainXY * pullX +
    strainYY * pullY +
    (temperature * (xx.uy + yy.uy + 2 * (xy.ux + yy.uy))) / 3;
  const scale = -time / Math.sqrt(temperature);
  const heatX = scaled(
    scale,
    models(domain.transport.conductivityRatio * x.temperature, time * alongX),
  );
  const heatY = scaled(
    scale,
    models(domain.transport.conductivityRatio * y.temperature, time * alongY),
  );

  // A bulk stress that lags moves every eigenvalue alike.
  const bulkLag =
    (domain.transport.lag - 1) *
    time *
    time *
    (dilation * dilation + (temperature * Math.abs(xx.density + yy.density)) / density);
  const weight = both(-2.0 / 3);
  const diagonalX = plusProduct(stressXX, weight, times(heatX, heatX));
  const diagonalY = plusProduct(stressYY, weight, times(heatY, heatY));
  const across = plusProduct(stressXY, weight, times(heatX, heatY));
  const middle = scaled(0.5, plus(diagonalX, diagonalY));
  const half = scaled(0.5, minus(diagonalX, diagonalY));
  const radius = f64x2.sqrt(plusProduct(times(half, half), across, across));
  return (
    Math.max(
      Math.max(gapOf(plus(middle, radius)), gapOf(minus(middle, radius))),
      gapOf(plus(stressXX, stressYY)),
    ) + bulkLag
  );
}
