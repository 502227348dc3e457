// The matrix of steady/linearised.ts on mapped cells. Their axes are not at right angles, so a gradient
// at a node involves both of its lines, and one on a face every node of the cell.
import { kindOf, mirroredShare, valuesAt } from '../boundaries';
import { BoundaryKind } from '../boundary-table';
import { Domain } from '../domain';
import { addScaled, clearBlock } from '../math/blocks';
import { PAIR_BYTES, dot, first, lengthOf, pair, plus, scaled, second } from '../math/pair';
import { NO_NEIGHBOUR, SIDES, Mesh } from '../mesh';
import { Span } from '../span';
import {
  JACOBIAN_BYTES,
  writeConvection,
  writeDiffusion,
  writeStorage,
  writeWallFlux,
} from '../steady/jacobians';
import {
  Assembly,
  addSources,
  addToBlock,
  averageBackgrounds,
  backgroundAt,
  blockOf,
  penaltyFor,
  writeCopiedInflow,
} from '../steady/linearised';
import { signOf } from '../velocity/grid';
import { isGivenHeat } from '../wall-heat';
import { Workspace } from '../workspace';

// A triangle's gradients are steeper than its width suggests.
const PENALTY_MARGIN: f64 = 1.5;

/** The basis functions of a cell at one point of a side. They lie in the workspace, after the Jacobians. */
@unmanaged
class Trace {
  cell: i32;
  /** The node next to the point. */
  node: i32;
  /** The inverse of the cell's width across the side. */
  scale: f64;

  /** [node]: φ, and its derivative along the face's outward normal. */
  @inline
  get functions(): Span<v128> {
    return changetype<Span<v128>>(changetype<usize>(this) + 16);
  }
}

/** ∇φ of one node at another. */
function gradientOf(mesh: Mesh, cell: i32, shape: i32, at: i32): v128 {
  const count = mesh.x.nodes,
    slopes = mesh.x.slopes;
  const column = at % count,
    row = at / count;
  const alongFirst = shape / count == row ? slopes[column * count + (shape % count)] : 0;
  const alongSecond = shape % count == column ? slopes[row * count + shape / count] : 0;
  return scaled(
    mesh.inverseJacobian(cell, at),
    plus(
      scaled(alongFirst, mesh.metric(cell, at, 0)),
      scaled(alongSecond, mesh.metric(cell, at, 1)),
    ),
  );
}

function describeTraceOf(
  mesh: Mesh,
  trace: Trace,
  cell: i32,
  side: i32,
  point: i32,
  outwards: v128,
): void {
  const basis = mesh.basis(side >> 1),
    functions = trace.functions;
  trace.cell = cell;
  trace.node = point * basis.lineStride + (side & 1) * (basis.nodes - 1) * basis.nodeStride;
  trace.scale = lengthOf(mesh.normal(cell, side, point)) * mesh.inverseJacobian(cell, trace.node);
  clearBlock(functions.address(0), <usize>mesh.nodes * PAIR_BYTES);
  for (let index = 0; index < basis.nodes; index++) {
    const at = point * basis.lineStride + index * basis.nodeStride,
      weight = basis.end(side)[index];
    for (let shape = 0; shape < mesh.nodes; shape++)
      functions[shape] = plus(
        functions[shape],
        scaled(weight, pair(<f64>(shape == at), dot(gradientOf(mesh, cell, shape, at), outwards))),
      );
  }
}

function add(
  domain: Domain,
  block: usize,
  row: i32,
  column: i32,
  weight: f64,
  jacobian: usize,
): void {
  if (weight != 0) addToBlock(domain.steady.finest, block, row, column, weight, jacobian);
}

function addInside(domain: Domain, assembly: Assembly, at: i32): void {
  const mesh = domain.mesh,
    cell = assembly.cell;
  const block = blockOf(domain, cell, cell),
    state = backgroundAt(domain, cell, at);
  const volume = mesh.weightsOf(cell)[at] * mesh.volume(cell);
  const jacobian = assembly.jacobian(0),
    diffused = assembly.jacobian(1);
  writeDiffusion(diffused, state, domain.transport.conductivityRatio);
  for (let test = 0; test < mesh.nodes; test++) {
    const gradient = gradientOf(mesh, cell, test, at);
    if (dot(gradient, gradient) == 0) continue;
    writeConvection(jacobian, state, gradient);
    add(domain, block, test, at, -volume, jacobian);
    for (let trial = 0; trial < mesh.nodes; trial++)
      add(
        domain,
        block,
        test,
        trial,
        volume * dot(gradient, gradientOf(mesh, cell, trial, at)),
        diffused,
      );
  }
  for (let axis = 0; axis < 2; axis++) {
    const frame = domain.steady.frame(cell),
      basis = mesh.basis(axis);
    const flattening = axis == 0 ? frame.flatteningX : frame.flatteningY;
    if (flattening == 0) continue;
    const speed = state.soundSpeed + lengthOf(pair(state.ux, state.uy));
    const start = at - ((at / basis.nodeStride) % basis.nodes) * basis.nodeStride,
      end = start + basis.nodes * basis.nodeStride;
    let whole: f64 = 0;
    writeStorage(jacobian, state, flattening * volume * speed * mesh.inverseWidth(cell, axis));
    for (let node = start; node < end; node += basis.nodeStride)
      whole += mesh.weightsOf(cell)[node];
    for (let node = start; node < end; node += basis.nodeStride)
      add(
        domain,
        block,
        node,
        at,
        <f64>(node == at) - mesh.weightsOf(cell)[node] / whole,
        jacobian,
      );
  }
}

/** For every test function of the cell: adds its value times a weight, against one node in the block's columns. */
function addTests(
  domain: Domain,
  assembly: Assembly,
  own: Trace,
  block: usize,
  trial: i32,
  weight: f64,
  jacobian: usize,
): void {
  for (let test = 0; test < domain.mesh.nodes; test++)
    add(domain, block, test, trial, assembly.area * weight * first(own.functions[test]), jacobian);
}

/** Half of Euler's flux of one side's trace, plus the second Jacobian times `jump`. */
function addUpwinding(
  domain: Domain,
  assembly: Assembly,
  own: Trace,
  from: Trace,
  outwards: v128,
  jump: f64,
): void {
  const block = blockOf(domain, own.cell, from.cell),
    jacobian = assembly.jacobian(0);
  for (let trial = 0; trial < domain.mesh.nodes; trial++) {
    if (first(from.functions[trial]) == 0) continue;
    writeConvection(jacobian, backgroundAt(domain, from.cell, trial), scaled(0.5, outwards));
    addScaled(jacobian, jump, assembly.jacobian(1), JACOBIAN_BYTES);
    addTests(domain, assembly, own, block, trial, first(from.functions[trial]), jacobian);
  }
}

function addFace(
  domain: Domain,
  assembly: Assembly,
  own: Trace,
  other: Trace,
  outwards: v128,
): void {
  const degree = domain.mesh.x.nodes - 1,
    state = assembly.background;
  const damped = assembly.jacobian(1),
    diffused = assembly.jacobian(2);
  averageBackgrounds(
    state,
    changetype<usize>(backgroundAt(domain, own.cell, own.node)),
    changetype<usize>(backgroundAt(domain, other.cell, other.node)),
  );
  const needed =
    degree == 0
      ? 2 / (1 / own.scale + 1 / other.scale)
      : PENALTY_MARGIN * <f64>(degree * (degree + 1) + 1) * Math.max(own.scale, other.scale);
  writeDiffusion(diffused, state, domain.transport.conductivityRatio);
  for (let isOther = 0; isOther < 2; isOther++) {
    const from = isOther ? other : own,
      jump = -signOf(isOther);
    const block = blockOf(domain, own.cell, from.cell);
    writeStorage(
      damped,
      backgroundAt(domain, from.cell, from.node),
      0.5 * state.signalSpeed(outwards),
    );
    addScaled(damped, penaltyFor(needed, state), diffused, JACOBIAN_BYTES);
    addUpwinding(domain, assembly, own, from, outwards, jump);
    for (let test = 0; test < domain.mesh.nodes; test++) {
      for (let trial = 0; trial < domain.mesh.nodes; trial++) {
        const tested = own.functions[test],
          tried = from.functions[trial];
        add(
          domain,
          block,
          test,
          trial,
          -0.5 *
            assembly.area *
            (first(tested) * second(tried) + jump * second(tested) * first(tried)),
          diffused,
        );
      }
    }
  }
}

function addBoundary(
  domain: Domain,
  assembly: Assembly,
  own: Trace,
  side: i32,
  outwards: v128,
): void {
  const cell = own.cell,
    kind = kindOf(domain, cell, side),
    basis = domain.mesh.basis(side >> 1);
  const state = backgroundAt(domain, cell, own.node),
    block = blockOf(domain, cell, cell),
    jacobian = assembly.jacobian(1);
  const isShut = kind == BoundaryKind.Wall || kind == BoundaryKind.Symmetry;
  if (isShut)
    writeWallFlux(
      jacobian,
      state,
      outwards,
      1 - mirroredShare(domain, cell, side, assembly.line),
      isGivenHeat(valuesAt(domain, cell, side, assembly.line)),
    );
  else {
    writeStorage(jacobian, state, 0.5 * state.signalSpeed(outwards));
    addUpwinding(domain, assembly, own, own, outwards, 1);
  }
  for (let index = 0; index < basis.nodes; index++) {
    const node = assembly.line * basis.lineStride + index * basis.nodeStride;
    if (isShut) addTests(domain, assembly, own, block, node, basis.end(side)[index], jacobian);
    else if (kind == BoundaryKind.Outflow || kind == BoundaryKind.Pressure)
      addTests(
        domain,
        assembly,
        own,
        block,
        node,
        basis.weights[index],
        writeCopiedInflow(assembly, backgroundAt(domain, cell, node), outwards, kind),
      );
  }
}

export function assembleMappedCell(domain: Domain, work: Workspace, cell: i32): void {
  const mesh = domain.mesh;
  const assembly = changetype<Assembly>(work.matrix);
  const own = changetype<Trace>(assembly.jacobian(3));
  const other = changetype<Trace>(own.functions.address(mesh.nodes));
  assembly.cell = cell;
  domain.steady.finest.clearRow(domain.steady.rowOf[cell]);
  addSources(domain, assembly);
  for (let node = 0; node < mesh.nodes && mesh.nodes > 1; node++) addInside(domain, assembly, node);
  for (let side = 0; side < SIDES; side++) {
    for (let point = 0; point < mesh.facePoints && !mesh.isCollapsed(cell, side); point++) {
      const outwards = scaled(signOf(side & 1), mesh.unitNormal(cell, side, point));
      const neighbour = mesh.neighbour(cell, side);
      assembly.line = point;
      assembly.area = mesh.x.weights[point] * lengthOf(mesh.fluxNormal(cell, side, point));
      describeTraceOf(mesh, own, cell, side, point, outwards);
      if (neighbour == NO_NEIGHBOUR) addBoundary(domain, assembly, own, side, outwards);
      else {
        describeTraceOf(
          mesh,
          other,
          neighbour,
          mesh.facing(cell, side),
          mesh.facingPoint(cell, side, point),
          outwards,
        );
        addFace(domain, assembly, own, other, outwards);
      }
    }
  }
}
