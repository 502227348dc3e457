// Each node's collision target is fitted once before a sweep, and kept as its factors along the axes.
import { Domain } from '../domain';
import { Conserved } from '../gas';
import { addScaled } from '../math/blocks';
import { PAIR_BYTES, first, pair, plus, scaled, times } from '../math/pair';
import { withSwirlOf } from '../round/rings';
import { Span } from '../span';
import { expandDeparture } from '../velocity/chapman-enskog';
import { Target, blendTarget, collisionRate, fitTarget } from '../velocity/collision';
import { TERMS_BYTES, rowCoefficient, termsInLayer } from '../velocity/expansion';
import { VelocityGrid } from '../velocity/grid';
import { amplitudeInLayer, failMaxwellian } from '../velocity/maxwellian';
import { MOST_ATTEMPTS, easeOntoGrid, holdOnGrid } from '../velocity/nearest';
import { Workspace } from '../workspace';
import { updateFlattening } from './flattening';
import { leastRateUnderForce, prepareForce } from './force';
import { prepareRemainder } from './remainder';
import { NodeTarget } from './state';
import { readMoments, readState, stateAt, targetAt } from './unknowns';

export const HEADER_BYTES: usize = 64;

/** Points the workspace at a target's own factors. */
function openTarget(domain: Domain, work: Workspace, target: NodeTarget): void {
  const isPlain = domain.hasPlainTargets;
  const terms = changetype<usize>(target) + HEADER_BYTES;
  const alongX = changetype<Span<v128>>(isPlain ? terms : terms + TERMS_BYTES);
  work.terms = changetype<Span<v128>>(terms);
  work.alongX.values = alongX;
  if (domain.grid.axes == 2)
    work.alongY.values = alongX.from((isPlain ? 1 : 4) * domain.grid.x.count);
}

/** One layer's [vy][a] of `tabulateSource`. Returns their end. */
function tabulateRows(
  grid: VelocityGrid,
  work: Workspace,
  target: NodeTarget,
  layer: i32,
  out: usize,
): usize {
  const alongY = work.alongY;
  const rate = target.rate - target.inertia;
  const reduced = scaled(rate * target.density, work.gas.reduced(1, grid.hiddenEnergy));
  const amplitude = layer == 0 ? reduced : amplitudeInLayer(grid, work, layer, reduced);

  const layerTerms = termsInLayer(grid, work, layer);
  for (let wind = 0; wind < 2; wind++) {
    for (let node = 0; node < grid.y.count; node++) {
      const y0 = alongY.splat(0, node, wind);
      if (target.kind == Target.Maxwellian) {
        v128.store(out, times(amplitude, y0));
        out += PAIR_BYTES;
        continue;
      }
      const y1 = alongY.splat(1, node, wind),
        y2 = alongY.splat(2, node, wind),
        y3 = alongY.splat(3, node, wind);
      for (let a = 0; a < 4; a++, out += PAIR_BYTES) {
        const terms = layerTerms.from(4 * a);
        v128.store(
          out,
          withSwirlOf(
            scaled(rate, inline.always(rowCoefficient(terms, y0, y1, y2, y3))),
            grid.swirlsIn(layer),
            node,
          ),
        );
      }
    }
  }
  return out;
}

/**
 * A mapped cell is swept by angle, and not by rows. So its source is kept as Σ_a X_a(vx) Y_a(vy), with
 * one term for a Maxwellian and else four: first [layer][vy][a] as pairs, and then [vx][a] as doubles.
 */
function tabulateSource(grid: VelocityGrid, work: Workspace, target: NodeTarget): void {
  const powers = target.kind == Target.Maxwellian ? 1 : 4;
  let out = changetype<usize>(target) + HEADER_BYTES;
  for (let layer = 0; layer < grid.layers; layer++)
    out = tabulateRows(grid, work, target, layer, out);
  for (let wind = 0; wind < 2; wind++)
    for (let node = 0; node < grid.x.count; node++)
      for (let a = 0; a < powers; a++, out += sizeof<f64>())
        store<f64>(out, first(work.alongX.splat(a, node, wind)));
}

function fitNode(domain: Domain, work: Workspace, cell: i32, node: i32): void {
  const gas = work.gas;
  const point = domain.steady.anderson.point;
  const target = targetAt(domain, cell, node);
  readState(domain.steady, gas, stateAt(domain, point, cell, node));
  gas.writeConserved(domain.conservedAt(cell, node));
  holdOnGrid(domain.grid, gas);
  const rate = collisionRate(domain.transport, work);
  target.inertia = domain.hasForce
    ? Math.max(0, leastRateUnderForce(domain, gas, cell, node) - rate - domain.steady.stepRate)
    : 0;
  target.rate = rate + target.inertia;
  if (!domain.mesh.isMapped) openTarget(domain, work, target);
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    readMoments(domain, gas, point, cell, node);
    if ((target.kind = fitTarget(domain.grid, domain.transport, work)) != Target.None) break;
    easeOntoGrid(domain.grid, gas);
  }
  if (target.kind == Target.None) failMaxwellian(work);
  if (target.kind == Target.Maxwellian && !domain.hasPlainTargets) {
    expandDeparture(domain.grid, work);
    target.kind = Target.Expansion;
  }
  // Where the grid has changed the gas, the hidden directions make up the energy, so collisions still conserve it.
  gas.writeConserved(work.point);
  const missing =
    Conserved.at(domain.conservedAt(cell, node)).energy - Conserved.at(work.point).energy;
  if (target.kind == Target.Expansion) work.terms[0] = plus(work.terms[0], pair(0, missing));
  target.hiddenTemperature = domain.grid.isRound
    ? gas.temperature
    : gas.temperature +
      missing / (gas.density * (domain.grid.hiddenEnergy + gas.heatCapacity - 1.5));
  target.excess = gas.excess;
  target.density = gas.density;
  target.temperature = gas.temperature;
  gas.temperature = target.hiddenTemperature;
  if (domain.mesh.isMapped) tabulateSource(domain.grid, work, target);
}

function stoppingIn(domain: Domain, cell: i32): f64 {
  const target = targetAt(domain, cell, 0);
  return (
    (target.rate + domain.steady.stepRate) / Math.sqrt((Math.PI * target.temperature) / 2) +
    1 / domain.steady.gaps[cell]
  );
}

/** Readies a cell for a sweep from the present point. */
export function prepareCell(domain: Domain, work: Workspace, cell: i32): void {
  const terms = work.terms,
    alongX = work.alongX.values,
    alongY = work.alongY.values;
  for (let node = 0; node < domain.mesh.nodes; node++) fitNode(domain, work, cell, node);
  work.useFactors(terms, alongX, alongY);
  domain.steady.stoppings[cell] = stoppingIn(domain, cell);
  updateFlattening(domain, work, cell);
  if (domain.hasForce) prepareForce(domain, work, cell);
  if (domain.isBoltzmann) prepareRemainder(domain, work, cell);
  if (domain.hasLaggedTerms && domain.steady.stepRate > 0)
    addScaled(
      domain.distributionAt(cell),
      1,
      domain.baseAt(cell),
      <usize>domain.mesh.nodes * domain.grid.bytes,
    );
}

/** Leaves ν × the target, and any other source, in one quadrant of the workspace's distributions. */
export function writeSources(domain: Domain, work: Workspace, cell: i32, quadrant: i32): void {
  const grid = domain.grid;
  const terms = work.terms,
    alongX = work.alongX.values,
    alongY = work.alongY.values;
  for (let node = 0; node < domain.mesh.nodes; node++) {
    const target = targetAt(domain, cell, node);
    openTarget(domain, work, target);
    work.gas.density = target.density;
    work.gas.temperature = target.hiddenTemperature;
    work.gas.excess = target.excess;
    work.collisionRates[node] = target.rate + domain.steady.stepRate;
    blendTarget(
      grid,
      work,
      target.kind,
      work.transported + <usize>node * grid.bytes,
      1 << quadrant,
      domain.extraSourceAt(cell, node),
      1,
      target.rate - target.inertia,
    );
  }
  work.useFactors(terms, alongX, alongY);
}
