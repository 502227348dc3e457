// The steady Navier-Stokes equations, linearised about a state, as a DG matrix. It only has to be
// near the truth, because it corrects the sweeps and never decides where they end. So it is the
// simplest thing that is stable: Rusanov's flux, and an interior penalty for a plain Laplacian.
//
// The unknowns at a node are the changes of pressure, ux, uy and temperature; the equations are
// those of mass, momentum and energy, integrated over the node's share of the cell.
import { CONSERVED, type Primitive } from '../gas/variables.js';
import { BoundaryKind } from '../generated/layouts.js';
import { BlockMatrix, type Block } from '../math/block-matrix.js';
import { slopeAt } from '../math/lagrange.js';
import { NO_NEIGHBOUR, SIDES, type Mesh } from '../mesh/mesh.js';

export type State = Primitive & { viscosity: number };

export interface Background {
  mesh: Mesh;
  /** Nodes are counted over the whole mesh. */
  stateAt: (node: number) => State;
  prandtl: number;
  /** [cell][node][axis] */
  force: ArrayLike<number> | undefined;
  /** [boundary face] */
  boundaries: readonly { kind: BoundaryKind; accommodation: number }[];
  /** A slow decay of everything, which keeps a closed domain's matrix regular. */
  decay: number;
}

/** Four equations by four unknowns. */
type Local = readonly number[];

function storage({ density, ux, uy, temperature }: State): Local {
  const [byPressure, byTemperature] = [1 / temperature, -density / temperature];
  const kinetic = (ux * ux + uy * uy) / 2;
  // prettier-ignore
  return [
    byPressure,                 0,            0,            byTemperature,
    ux * byPressure,            density,      0,            ux * byTemperature,
    uy * byPressure,            0,            density,      uy * byTemperature,
    1.5 + kinetic * byPressure, density * ux, density * uy, kinetic * byTemperature,
  ];
}

function convection(state: State, axis: number): Local {
  const { density, ux, uy, temperature } = state;
  const speed = axis === 0 ? ux : uy;
  const matrix = storage(state).map((value) => speed * value);
  const carried = [1, ux, uy, 2.5 * temperature + (ux * ux + uy * uy) / 2];
  for (let row = 0; row < CONSERVED; row++)
    matrix[row * CONSERVED + 1 + axis] += density * carried[row];
  matrix[(1 + axis) * CONSERVED] += 1;
  matrix[3 * CONSERVED] += speed;
  return matrix;
}

/** Momentum and heat move down these rates times the unknowns, and the momentum does work. */
function exchange({ ux, uy }: State, alongX: number, alongY: number, heat: number): Local {
  return [0, 0, 0, 0, 0, alongX, 0, 0, 0, 0, alongY, 0, 0, ux * alongX, uy * alongY, heat];
}

function diffusion(state: State, prandtl: number): Local {
  return exchange(state, state.viscosity, state.viscosity, (2.5 * state.viscosity) / prandtl);
}

function signalSpeed(state: State, axis: number): number {
  return Math.sqrt((5 / 3) * state.temperature) + Math.abs(axis === 0 ? state.ux : state.uy);
}

/** Marshak's condition: the flux out through a wall, from the change of the gas beside it. */
function wallFlux(state: State, side: number, accommodation: number): Local {
  const arriving = state.density * Math.sqrt(state.temperature / (2 * Math.PI));
  const grip = (arriving * 2 * accommodation) / (2 - accommodation);
  const [alongX, alongY] = [0, 1].map((axis) => (axis === side >> 1 ? 4 * arriving : grip));
  const matrix = [...exchange(state, alongX, alongY, 2 * grip)];
  matrix[(1 + (side >> 1)) * CONSERVED] += side & 1 ? 1 : -1;
  return matrix;
}

const VELOCITY_ONLY = [0, 1, 1, 0];

function mean(one: State, other: State): State {
  const of = (name: keyof State): number => (one[name] + other[name]) / 2;
  return {
    density: of('density'),
    ux: of('ux'),
    uy: of('uy'),
    temperature: of('temperature'),
    viscosity: of('viscosity'),
  };
}

/** One line of nodes of one cell. */
interface Line {
  cell: number;
  axis: number;
  nodes: number[];
  width: number;
  /** Its share of the cell's face. */
  area: number;
}

class Assembly {
  readonly matrix: BlockMatrix;
  /** [axis][end][l]: φ_l' at the ends. */
  private readonly endSlopes: number[][][];

  constructor(
    private readonly background: Background,
    Storage: new (length: number) => Block,
  ) {
    const { mesh } = background;
    this.matrix = new BlockMatrix(mesh.cells, CONSERVED * mesh.nodes, Storage);
    this.endSlopes = mesh.axes.map(({ basis: { nodes } }) =>
      [-0.5, 0.5].map((end) => nodes.map((_, l) => slopeAt(nodes, l, end))),
    );
  }

  private stateAt(cell: number, node: number): State {
    return this.background.stateAt(cell * this.background.mesh.nodes + node);
  }

  private add(block: Block, row: number, column: number, weight: number, local: Local): void {
    const { size } = this.matrix;
    for (let equation = 0, entry = 0; equation < CONSERVED; equation++) {
      const start = (row * CONSERVED + equation) * size + column * CONSERVED;
      for (let unknown = 0; unknown < CONSERVED; unknown++)
        block[start + unknown] += weight * local[entry++];
    }
  }

  /** For every node k of a line and l of `from`, adds test[k] × trial[l] × local. */
  private couple(
    line: Line,
    from: Line,
    test: readonly number[],
    trial: readonly number[],
    weight: number,
    local: Local | Local[],
  ): void {
    const block = this.matrix.block(line.cell, from.cell);
    for (let l = 0; l < from.nodes.length; l++) {
      const matrix = (typeof local[0] === 'number' ? local : local[l]) as Local;
      for (let k = 0; k < line.nodes.length; k++)
        this.add(
          block,
          line.nodes[k],
          from.nodes[l],
          line.area * weight * test[k] * trial[l],
          matrix,
        );
    }
  }

  private convectionAlong(line: Line): Local[] {
    return line.nodes.map((node) => convection(this.stateAt(line.cell, node), line.axis));
  }

  private addInside(line: Line): void {
    const { mesh, prandtl } = this.background;
    const { nodes, weights } = mesh.axes[line.axis].basis;
    const convections = this.convectionAlong(line);
    for (let point = 0; point < nodes.length && nodes.length > 1; point++) {
      const slopes = nodes.map((_, k) => slopeAt(nodes, k, nodes[point]));
      this.couple(
        line,
        line,
        slopes,
        nodes.map((_, l) => Number(l === point)),
        -weights[point],
        convections[point],
      );
      this.couple(
        line,
        line,
        slopes,
        slopes,
        weights[point] / line.width,
        diffusion(this.stateAt(line.cell, line.nodes[point]), prandtl),
      );
    }
  }

  private addFace(line: Line, end: number): void {
    const { mesh, prandtl } = this.background;
    const { axis } = line;
    const { ends, degree } = mesh.axes[axis].basis;
    const outwards = 2 * end - 1;
    const cell = mesh.neighbours[line.cell * SIDES + 2 * axis + end];
    const other = { ...line, cell, width: mesh.width(cell, axis) };
    const state = mean(
      this.stateAt(line.cell, line.nodes[end * degree]),
      this.stateAt(cell, line.nodes[(1 - end) * degree]),
    );
    const [stored, diffused] = [storage(state), diffusion(state, prandtl)];
    // In a cell of many free paths, the upwind flux is penalty enough.
    const needed =
      (degree * (degree + 1) + 1) /
      (degree === 0 ? (line.width + other.width) / 2 : Math.min(line.width, other.width));
    const penalty = Math.max(
      0,
      needed - (0.3 * state.density * Math.sqrt(state.temperature)) / state.viscosity,
    );
    for (const [from, at, jump] of [
      [line, end, 1],
      [other, 1 - end, -1],
    ] as const) {
      this.couple(line, from, ends[end], ends[at], outwards / 2, this.convectionAlong(from));
      this.couple(line, from, ends[end], ends[at], (jump * signalSpeed(state, axis)) / 2, stored);
      this.couple(line, from, ends[end], ends[at], jump * penalty, diffused);
      this.couple(
        line,
        from,
        ends[end],
        this.endSlopes[axis][at],
        -outwards / (2 * from.width),
        diffused,
      );
      this.couple(
        line,
        from,
        this.endSlopes[axis][end],
        ends[at],
        (-outwards * jump) / (2 * line.width),
        diffused,
      );
    }
  }

  private addBoundary(line: Line, end: number): void {
    const { mesh, boundaries } = this.background;
    const side = 2 * line.axis + end;
    const { ends, weights, degree } = mesh.axes[line.axis].basis;
    const { kind, accommodation } = boundaries[mesh.faces[line.cell * SIDES + side]];
    const state = this.stateAt(line.cell, line.nodes[end * degree]);
    if (kind === BoundaryKind.Wall || kind === BoundaryKind.Symmetry) {
      this.couple(
        line,
        line,
        ends[end],
        ends[end],
        1,
        wallFlux(state, side, kind === BoundaryKind.Wall ? accommodation : 0),
      );
      return;
    }
    const damping = storage(state).map((value) => value * signalSpeed(state, line.axis));
    const halfFlux = (sign: number): Local[] =>
      this.convectionAlong(line).map((carried) =>
        carried.map((value, entry) => ((2 * end - 1) * value + sign * damping[entry]) / 2),
      );
    this.couple(line, line, ends[end], ends[end], 1, halfFlux(1));
    if (kind === BoundaryKind.Reservoir || kind === BoundaryKind.Vacuum) return;
    const copied = halfFlux(-1).map((local) =>
      local.map((value, entry) =>
        kind === BoundaryKind.Outflow ? value : value * VELOCITY_ONLY[entry % CONSERVED],
      ),
    );
    this.couple(line, line, ends[end], weights, 1, copied);
  }

  private addSources(cell: number): void {
    const { mesh, force, decay } = this.background;
    for (const [node, weight] of mesh.nodeWeights.entries()) {
      const stored = storage(this.stateAt(cell, node));
      const [ax, ay] = [0, 1].map((axis) => force?.[2 * (cell * mesh.nodes + node) + axis] ?? 0);
      const local = stored.map((value, entry) => {
        const column = entry % CONSERVED;
        const pushed = [
          0,
          ax * stored[column],
          ay * stored[column],
          ax * stored[CONSERVED + column] + ay * stored[2 * CONSERVED + column],
        ];
        return decay * value - pushed[Math.floor(entry / CONSERVED)];
      });
      this.add(this.matrix.block(cell, cell), node, node, weight * mesh.volume(cell), local);
    }
  }

  addCell(cell: number): void {
    const { mesh } = this.background;
    this.addSources(cell);
    for (let axis = 0; axis < mesh.dimensions; axis++) {
      for (const [point, weight] of mesh.faceBasis(2 * axis).weights.entries()) {
        const line = {
          cell,
          axis,
          nodes: mesh.lineNodes(axis, point),
          width: mesh.width(cell, axis),
          area: weight * mesh.width(cell, 1 - axis),
        };
        this.addInside(line);
        for (const end of [0, 1]) {
          if (mesh.neighbours[cell * SIDES + 2 * axis + end] === NO_NEIGHBOUR)
            this.addBoundary(line, end);
          else this.addFace(line, end);
        }
      }
    }
  }
}

export function linearise(
  background: Background,
  Storage: new (length: number) => Block,
): BlockMatrix {
  const assembly = new Assembly(background, Storage);
  for (const cell of background.mesh.gasCells) assembly.addCell(cell);
  return assembly.matrix;
}
