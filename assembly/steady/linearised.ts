// The steady Navier-Stokes equations, linearised about a state, as a DG matrix. It only has to be
// near the truth, because it corrects the sweeps and never decides where they end. So it is the
// simplest thing that is stable: Rusanov's flux, and an interior penalty for a plain Laplacian.
//
// In thin gas, viscosity would seal a passage through which molecules in fact fly. So mass also diffuses,
// over the shorter of a free path and the width of the passage. In dense gas that term is negligible.
import { kindOf, mirroredShare, valuesAt } from '../boundaries';
import { BoundaryKind } from '../boundary-table';
import { Domain } from '../domain';
import { CONSERVED_BYTES } from '../gas';
import { Level } from '../linear/level';
import { addScaled, multiplyBlock } from '../math/blocks';
import { PAIR_BYTES, both, plus, plusProduct, scaled, square } from '../math/pair';
import { NO_NEIGHBOUR } from '../mesh';
import { Span } from '../span';
import { signOf } from '../velocity/grid';
import { isGivenHeat } from '../wall-heat';
import { Workspace } from '../workspace';
import {
  JACOBIAN_BYTES,
  Background,
  addHoopStress,
  columnOf,
  subtractForce,
  writeConvection,
  writeDiffusion,
  writeStorage,
  writeWallFlux,
} from './jacobians';
import { nodeIndex, readState, stateAt } from './unknowns';

// In lengths of the mesh. A longer free path changes nothing more, and would cost digits.
const LONGEST_PATH: f64 = 10;

/** The line of nodes in hand, and room for its Jacobians. It lies in the workspace. */
@unmanaged
export class Assembly {
  cell: i32;
  axis: i32;
  line: i32;
  /** The line's share of the cell's width, and that times the girth at the point in hand. */
  width: f64;
  area: f64;

  /** Of a square's axis. */
  @inline
  get direction(): v128 {
    return this.axis ? f64x2(0, 1) : f64x2(1, 0);
  }

  /** The mean of the two sides of a face. */
  @inline
  get background(): Background {
    return changetype<Background>(changetype<usize>(this) + 64);
  }

  @inline
  jacobian(index: i32): usize {
    return changetype<usize>(this) + 128 + <usize>index * JACOBIAN_BYTES;
  }
}

export function backgroundAt(domain: Domain, cell: i32, node: i32): Background {
  return changetype<Background>(
    domain.steady.backgrounds + nodeIndex(domain, cell, node) * offsetof<Background>(),
  );
}

export function describeBackgrounds(domain: Domain, work: Workspace, cell: i32): void {
  for (let node = 0; node < domain.mesh.nodes; node++) describeBackground(domain, work, cell, node);
}

function describeBackground(domain: Domain, work: Workspace, cell: i32, node: i32): void {
  const out = backgroundAt(domain, cell, node);
  const steady = domain.steady;
  const gas = work.gas;
  readState(steady, gas, stateAt(domain, steady.frameStates, cell, node));
  const thermal = Math.sqrt(gas.temperature);
  const stopping =
    (gas.density * thermal) / domain.transport.viscosityAt(gas.temperature) +
    steady.frozenStepRate / thermal;
  const perSpeed = 1 / steady.speed;
  out.density = gas.density / steady.density;
  out.ux = gas.ux * perSpeed;
  out.uy = gas.uy * perSpeed;
  out.temperature = gas.temperature * perSpeed * perSpeed;
  out.heatCapacity = gas.heatCapacity;
  out.gamma = gas.gamma;
  out.viscosity =
    (out.density * thermal * perSpeed) / (stopping + 1 / (LONGEST_PATH * steady.length));
  out.diffusivity = (0.5 * thermal * perSpeed) / (stopping + 1 / steady.gaps[cell]);
  // Diffusion would wear down the gradient that holds a force, so it fades with the count of scale heights.
  if (domain.hasForce)
    out.diffusivity /=
      1 + square((domain.forceSizeAt(cell, node) * steady.length) / gas.temperature);
}

function nodeOf(domain: Domain, assembly: Assembly, index: i32): i32 {
  const basis = domain.mesh.basis(assembly.axis);
  return assembly.line * basis.lineStride + index * basis.nodeStride;
}

export function addToBlock(
  level: Level,
  block: usize,
  row: i32,
  column: i32,
  weight: f64,
  jacobian: usize,
): void {
  const rowBytes = level.rowBytes;
  let out = block + <usize>column * 4 * rowBytes + <usize>row * CONSERVED_BYTES;
  for (let at = jacobian; at < jacobian + JACOBIAN_BYTES; at += CONSERVED_BYTES, out += rowBytes) {
    v128.store(out, plusProduct(v128.load(out), both(weight), v128.load(at)));
    v128.store(
      out,
      plusProduct(v128.load(out, PAIR_BYTES), both(weight), v128.load(at, PAIR_BYTES)),
      PAIR_BYTES,
    );
  }
}

/** For every node k of the line, adds weight × test[k] × a Jacobian, against node l of that line in the block's columns. */
function addColumn(
  domain: Domain,
  assembly: Assembly,
  block: usize,
  test: Span<f64>,
  l: i32,
  weight: f64,
  jacobian: usize,
): void {
  for (let k = 0; k < domain.mesh.basis(assembly.axis).nodes; k++)
    addToBlock(
      domain.steady.finest,
      block,
      nodeOf(domain, assembly, k),
      nodeOf(domain, assembly, l),
      assembly.area * weight * test[k],
      jacobian,
    );
}

/** The same against every node l, times trial[l]. */
function couple(
  domain: Domain,
  assembly: Assembly,
  block: usize,
  test: Span<f64>,
  trial: Span<f64>,
  weight: f64,
  jacobian: usize,
): void {
  for (let l = 0; l < domain.mesh.basis(assembly.axis).nodes; l++)
    addColumn(domain, assembly, block, test, l, weight * trial[l], jacobian);
}

export function blockOf(domain: Domain, cell: i32, other: i32): usize {
  const steady = domain.steady;
  return steady.finest.blockAt(steady.rowOf[cell], steady.rowOf[other]);
}

/** The same for Euler's flux, whose Jacobian is that of each node of `from`. */
function coupleConvection(
  domain: Domain,
  assembly: Assembly,
  from: i32,
  test: Span<f64>,
  trial: Span<f64>,
  weight: f64,
): void {
  const block = blockOf(domain, assembly.cell, from);
  for (let l = 0; l < domain.mesh.basis(assembly.axis).nodes; l++) {
    const state = backgroundAt(domain, from, nodeOf(domain, assembly, l));
    writeConvection(assembly.jacobian(0), state, assembly.direction);
    addColumn(domain, assembly, block, test, l, weight * trial[l], assembly.jacobian(0));
  }
}

function addInside(domain: Domain, assembly: Assembly): void {
  const cell = assembly.cell,
    axis = assembly.axis;
  const basis = domain.mesh.basis(axis);
  const block = blockOf(domain, cell, cell);
  const jacobian = assembly.jacobian(0);
  const frame = domain.steady.frame(cell);
  const flattening = axis == 0 ? frame.flatteningX : frame.flatteningY;
  for (let point = 0; point < basis.nodes && basis.nodes > 1; point++) {
    const node = nodeOf(domain, assembly, point);
    const state = backgroundAt(domain, cell, node);
    assembly.area = assembly.width * domain.mesh.girth(cell, node);
    const slopes = basis.slopes.from(point * basis.nodes);
    const weight = basis.weights[point];
    writeConvection(jacobian, state, assembly.direction);
    addColumn(domain, assembly, block, slopes, point, -weight, jacobian);
    writeDiffusion(jacobian, state, domain.transport.conductivityRatio);
    couple(
      domain,
      assembly,
      block,
      slopes,
      slopes,
      weight * domain.mesh.inverseWidth(cell, axis),
      jacobian,
    );
    if (flattening == 0) continue;
    writeStorage(jacobian, state, flattening * weight * state.signalSpeed(assembly.direction));
    addToBlock(domain.steady.finest, block, node, node, assembly.area, jacobian);
    addColumn(domain, assembly, block, domain.mesh.lineWeights(cell, axis), point, -1, jacobian);
  }
}

/** In a cell of many free paths, the upwind flux is penalty enough. */
export function penaltyFor(needed: f64, state: Background): f64 {
  return Math.max(
    0,
    needed - (0.3 * state.density * Math.sqrt(state.temperature)) / state.viscosity,
  );
}

export function averageBackgrounds(out: Background, one: usize, other: usize): void {
  for (let part: usize = 0; part < offsetof<Background>(); part += PAIR_BYTES)
    v128.store(
      changetype<usize>(out) + part,
      scaled(0.5, plus(v128.load(one + part), v128.load(other + part))),
    );
}

function addFace(domain: Domain, assembly: Assembly, end: i32): void {
  const mesh = domain.mesh;
  const cell = assembly.cell,
    axis = assembly.axis;
  const basis = mesh.basis(axis);
  const degree = basis.nodes - 1;
  const other = mesh.neighbour(cell, 2 * axis + end);
  const outwards = signOf(end);
  const state = assembly.background;
  const near = changetype<usize>(
    backgroundAt(domain, cell, nodeOf(domain, assembly, end * degree)),
  );
  const far = changetype<usize>(
    backgroundAt(domain, other, nodeOf(domain, assembly, (1 - end) * degree)),
  );
  averageBackgrounds(state, near, far);
  const ownScale = mesh.inverseWidth(cell, axis),
    otherScale = mesh.inverseWidth(other, axis);
  const needed =
    degree == 0
      ? 2 / (1 / ownScale + 1 / otherScale)
      : <f64>(degree * (degree + 1) + 1) * Math.max(ownScale, otherScale);
  const penalty = penaltyFor(needed, state);
  const diffused = assembly.jacobian(1),
    damped = assembly.jacobian(2);
  writeDiffusion(diffused, state, domain.transport.conductivityRatio);
  const test = basis.end(end),
    testSlopes = basis.slopes.from((basis.nodes + end) * basis.nodes);
  for (let isOther = 0; isOther < 2; isOther++) {
    const from = isOther ? other : cell,
      at = end ^ isOther;
    const jump = -signOf(isOther);
    const block = blockOf(domain, cell, from);
    const trial = basis.end(at),
      trialSlopes = basis.slopes.from((basis.nodes + at) * basis.nodes);
    coupleConvection(domain, assembly, from, test, trial, 0.5 * outwards);
    // Each side's own storage, or thin gas would seem to hold its dense neighbour's momentum.
    writeStorage(
      damped,
      changetype<Background>(isOther ? far : near),
      0.5 * state.signalSpeed(assembly.direction),
    );
    addScaled(damped, penalty, diffused, JACOBIAN_BYTES);
    couple(domain, assembly, block, test, trial, jump, damped);
    if (degree == 0) continue;
    couple(
      domain,
      assembly,
      block,
      test,
      trialSlopes,
      -0.5 * outwards * (isOther ? otherScale : ownScale),
      diffused,
    );
    couple(domain, assembly, block, testSlopes, trial, -0.5 * outwards * jump * ownScale, diffused);
  }
}

/** The flux of the gas that an opening copies from inside, once the second Jacobian holds its upwind part. */
export function writeCopiedInflow(
  assembly: Assembly,
  inside: Background,
  outwards: v128,
  kind: BoundaryKind,
): usize {
  const copied = assembly.jacobian(0);
  writeConvection(copied, inside, scaled(0.5, outwards));
  addScaled(copied, -1, assembly.jacobian(1), JACOBIAN_BYTES);
  for (let unknown = 0; unknown < 4 && kind == BoundaryKind.Pressure; unknown += 3)
    columnOf(copied, unknown).assign(0, 0, 0, 0);
  return copied;
}

function addBoundary(domain: Domain, assembly: Assembly, end: i32): void {
  const cell = assembly.cell,
    axis = assembly.axis;
  const side = 2 * axis + end;
  const basis = domain.mesh.basis(axis);
  const kind = kindOf(domain, cell, side);
  const state = backgroundAt(domain, cell, nodeOf(domain, assembly, end * (basis.nodes - 1)));
  const block = blockOf(domain, cell, cell);
  const trace = basis.end(end);
  const jacobian = assembly.jacobian(1);
  if (kind == BoundaryKind.Wall || kind == BoundaryKind.Symmetry) {
    writeWallFlux(
      jacobian,
      state,
      scaled(signOf(end), assembly.direction),
      1 - mirroredShare(domain, cell, side, assembly.line),
      isGivenHeat(valuesAt(domain, cell, side, assembly.line)),
    );
    return couple(domain, assembly, block, trace, trace, 1, jacobian);
  }
  writeStorage(jacobian, state, 0.5 * state.signalSpeed(assembly.direction));
  coupleConvection(domain, assembly, cell, trace, trace, 0.5 * signOf(end));
  couple(domain, assembly, block, trace, trace, 1, jacobian);
  if (kind != BoundaryKind.Outflow && kind != BoundaryKind.Pressure) return;
  // What comes in follows the cell's mean: wholly at an outflow, and in its velocity at a given pressure.
  for (let l = 0; l < basis.nodes; l++) {
    const copied = writeCopiedInflow(
      assembly,
      backgroundAt(domain, cell, nodeOf(domain, assembly, l)),
      scaled(signOf(end), assembly.direction),
      kind,
    );
    addColumn(domain, assembly, block, trace, l, basis.weights[l], copied);
  }
}

export function addSources(domain: Domain, assembly: Assembly): void {
  const mesh = domain.mesh;
  const steady = domain.steady;
  const cell = assembly.cell;
  const stored = assembly.jacobian(0),
    jacobian = assembly.jacobian(1);
  const perForce = 1 / (steady.speed * steady.speed);
  for (let node = 0; node < mesh.nodes; node++) {
    writeStorage(stored, backgroundAt(domain, cell, node), 1);
    multiplyBlock(jacobian, stored, both(steady.frame(cell).decay), JACOBIAN_BYTES);
    if (domain.hasForce)
      subtractForce(
        jacobian,
        stored,
        perForce * domain.forceAt(cell, node, 0),
        perForce * domain.forceAt(cell, node, 1),
      );
    if (mesh.isRound)
      addHoopStress(jacobian, backgroundAt(domain, cell, node), mesh.curvature(cell, node));
    addToBlock(
      steady.finest,
      blockOf(domain, cell, cell),
      node,
      node,
      mesh.weightsOf(cell)[node] * mesh.volume(cell),
      jacobian,
    );
  }
}

/** One row of blocks, once every cell has its backgrounds. */
export function assembleCell(domain: Domain, work: Workspace, cell: i32): void {
  const mesh = domain.mesh;
  const assembly = changetype<Assembly>(work.matrix);
  assembly.cell = cell;
  domain.steady.finest.clearRow(domain.steady.rowOf[cell]);
  addSources(domain, assembly);
  for (let axis = 0; axis < mesh.dimensions; axis++) {
    for (let line = 0; line < mesh.basis(axis).lines; line++) {
      assembly.axis = axis;
      assembly.line = line;
      assembly.width = mesh.basis(1 - axis).weights[line] / mesh.inverseWidth(cell, 1 - axis);
      addInside(domain, assembly);
      for (let end = 0; end < 2; end++) {
        assembly.area = assembly.width * mesh.faceGirth(cell, 2 * axis + end, line);
        if (mesh.neighbour(cell, 2 * axis + end) == NO_NEIGHBOUR)
          addBoundary(domain, assembly, end);
        else addFace(domain, assembly, end);
      }
    }
  }
}
