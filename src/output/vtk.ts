// VTK XML files for ParaView. No two cells share a point, so jumps between cells survive.
import { CellMap } from '../mesh/cell-map.js';
import { CORNERS, isTriangle } from '../mesh/tessellation.js';
import { fieldNamesOf, fieldOf, mapFields } from './fields.js';
import { element } from './markup.js';
import type { ByField, Result } from './types.js';

const CellType = {
  Line: 3,
  Triangle: 5,
  Quadrilateral: 9,
  LagrangeCurve: 68,
  LagrangeTriangle: 69,
  LagrangeQuadrilateral: 70,
};
const VECTORS = { velocity: ['ux', 'uy'], heatFlux: ['qx', 'qy'] } as const;
const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

type Fields = ByField<Float64Array>;

/** Steps along x and y, in VTK's order: corners, then edges, then the inside. */
function nodesOf(order: number, isPlane: boolean): number[][] {
  const inner = Array.from({ length: order - 1 }, (_, index) => index + 1);
  if (!isPlane) return [0, order, ...inner].map((step) => [step, 0]);
  return [
    [0, 0],
    [order, 0],
    [order, order],
    [0, order],
    ...inner.map((step) => [step, 0]),
    ...inner.map((step) => [order, step]),
    ...inner.map((step) => [step, order]),
    ...inner.map((step) => [0, step]),
    ...inner.flatMap((row) => inner.map((column) => [column, row])),
  ];
}

/** A node's coordinate, and one so little inside that sampling there cannot pick the neighbour. */
function placeOf(edges: Float64Array, index: number, share: number): [number, number] {
  const [from, to] = [edges[index], edges[index + 1]];
  const margin = Math.max(1e-12 * (to - from), 4 * Number.EPSILON * Math.max(-from, to));
  const place = share === 1 ? to : from + share * (to - from);
  return [place, Math.min(to - margin, Math.max(from + margin, place))];
}

/** VTK's type of each cell, and its points: where each lies, and where to sample it. */
type Shapes = (cell: number) => { type: number; points: { place: number[]; inside: number[] }[] };

function tensorShapes({ x, y, edges }: Result, order: number): Shapes {
  const nodes = nodesOf(order, y.length > 0);
  const [linear, curved] =
    y.length > 0
      ? [CellType.Quadrilateral, CellType.LagrangeQuadrilateral]
      : [CellType.Line, CellType.LagrangeCurve];
  return (cell) => ({
    type: order > 1 ? curved : linear,
    points: nodes.map(([column, row]) => {
      const alongX = placeOf(edges.x, cell % x.length, column / order);
      const alongY =
        y.length > 0 ? placeOf(edges.y, Math.floor(cell / x.length), row / order) : [0, 0];
      return { place: [alongX[0], alongY[0]], inside: [alongX[1], alongY[1]] };
    }),
  });
}

/** Of a triangle of order 1 to 3, in VTK's order: steps along its base, and towards its tip. */
function triangleNodesOf(order: number): number[][] {
  const inner = Array.from({ length: order - 1 }, (_, index) => index + 1);
  return [
    [0, 0],
    [order, 0],
    [0, order],
    ...inner.map((step) => [step, 0]),
    ...inner.map((step) => [order - step, step]),
    ...inner.map((step) => [0, order - step]),
    ...(order === 3 ? [[1, 1]] : []),
  ];
}

function mappedShapes(mesh: NonNullable<Result['mesh']>, degree: number): Shapes {
  const map = new CellMap(mesh, degree);
  return (cell) => {
    const isCurved = mesh.bulges.subarray(cell * CORNERS, (cell + 1) * CORNERS).some(Boolean);
    const order = Math.max(degree, isCurved ? 2 : 1);
    const [types, shares] = isTriangle(mesh, cell)
      ? [
          [CellType.Triangle, CellType.LagrangeTriangle],
          triangleNodesOf(order).map(([along, up]) => [
            up < order ? along / (order - up) : 0.5,
            up / order,
          ]),
        ]
      : [
          [CellType.Quadrilateral, CellType.LagrangeQuadrilateral],
          nodesOf(order, true).map((steps) => steps.map((step) => step / order)),
        ];
    const pointAt = ([first, second]: number[], reach: number): number[] => {
      const { x, y } = map.frameAt(cell, reach * (first - 0.5), reach * (second - 0.5)).point;
      return [x, y];
    };
    return {
      type: types[Number(order > 1)],
      points: shares.map((each) => ({ place: pointAt(each, 1), inside: pointAt(each, 1 - 1e-6) })),
    };
  };
}

function sampleCells(result: Result, cells: number[], shapeOf: Shapes) {
  const [types, offsets] = [new Uint8Array(cells.length), new Int32Array(cells.length)];
  for (const [index, cell] of cells.entries())
    offsets[index] = (index > 0 ? offsets[index - 1] : 0) + shapeOf(cell).points.length;
  const count = offsets[cells.length - 1];
  const { gas } = result.summary.case;
  const names = fieldNamesOf(gas);
  const [places, fields] = [
    new Float64Array(3 * count),
    mapFields(gas, () => new Float64Array(count)),
  ];
  let point = 0;
  for (const [index, cell] of cells.entries()) {
    const { type, points } = shapeOf(cell);
    types[index] = type;
    for (const { place, inside } of points) {
      const sample = result.sample(inside[0], inside[1]);
      places.set(place, 3 * point);
      for (const name of names) fieldOf(fields, name)[point] = fieldOf(sample, name);
      point++;
    }
  }
  return { types, offsets, places, fields, points: count };
}

/**
 * The arrays that follow the XML as raw bytes, each after its length. They lie in the reverse order of
 * their tags: meshio renumbers each offset in turn, and then takes the first tag that has the next one.
 */
class Appendix {
  readonly parts: Uint8Array[] = [];
  private bytes = 0;

  add(name: string, values: Float64Array | Int32Array | Uint8Array, components = 1): string {
    const length = BigUint64Array.of(BigInt(values.byteLength));
    this.parts.unshift(new Uint8Array(length.buffer), new Uint8Array(values.buffer));
    this.bytes += length.byteLength + values.byteLength;
    const tag = element('DataArray', {
      type: { 1: 'UInt8', 4: 'Int32', 8: 'Float64' }[values.BYTES_PER_ELEMENT],
      Name: name,
      NumberOfComponents: components,
      NumberOfTuples: values.length / components,
      format: 'appended',
      offset: -this.bytes,
    });
    return `${tag}\n`;
  }

  /** Until every array is there, the tags count back from the end. */
  withOffsets(markup: string): string {
    return markup.replace(/(?<= offset=")-\d+/g, (back) => String(this.bytes + Number(back)));
  }

  addFields(fields: Fields): string {
    const scalars = Object.entries(fields).map(([name, values]) => this.add(name, values));
    const vectors = Object.entries(VECTORS).map(([name, components]) => {
      const values = new Float64Array(3 * fields.density.length);
      components.forEach((component, axis) => {
        fields[component].forEach((value, index) => (values[3 * index + axis] = value));
      });
      return this.add(name, values, 3);
    });
    return [...scalars, ...vectors].join('');
  }
}

function concatenate(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

/** A large mesh has more bytes than one array can hold. */
export function vtkPieces(result: Result): Uint8Array[] {
  const { solid, summary } = result;
  const isPlane = result.y.length > 0;
  // The higher of two degrees holds the lower exactly, and every reader knows equal orders.
  const degree = Math.max(...[summary.case.mesh.degree ?? 1].flat().slice(0, isPlane ? 2 : 1));
  const shapes = result.mesh
    ? mappedShapes(result.mesh, degree)
    : tensorShapes(result, Math.max(1, degree));
  const cells = [...solid.keys()].filter((cell) => !solid[cell]);
  const { types, offsets, places, fields, points } = sampleCells(result, cells, shapes);
  const means = mapFields(summary.case.gas, (name) =>
    Float64Array.from(cells, (cell) => fieldOf(result.fields, name)[cell]),
  );
  const connectivity = new Int32Array(points).map((_, point) => point);

  const appendix = new Appendix();
  const head = `${DECLARATION}<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">
<UnstructuredGrid>
<FieldData>${appendix.add('TimeValue', Float64Array.of(summary.time))}</FieldData>
<Piece NumberOfPoints="${points}" NumberOfCells="${cells.length}">
<PointData Scalars="density" Vectors="velocity">${appendix.addFields(fields)}</PointData>
<CellData>${appendix.addFields(means)}</CellData>
<Points>${appendix.add('points', places, 3)}</Points>
<Cells>${appendix.add('connectivity', connectivity)}${appendix.add('offsets', offsets)}${appendix.add('types', types)}</Cells>
</Piece>
</UnstructuredGrid>
<AppendedData encoding="raw">
_`;
  const encoder = new TextEncoder();
  const tail = '\n</AppendedData>\n</VTKFile>\n';
  return [encoder.encode(appendix.withOffsets(head)), ...appendix.parts, encoder.encode(tail)];
}

/** The bytes of a `.vtu` file: each gas cell with its polynomial as point data, and its means. */
export function toVtk(result: Result): Uint8Array {
  return concatenate(vtkPieces(result));
}

/** The text of a `.pvd` file, which makes a time series of `.vtu` files named relative to it. */
export function toPvd(entries: readonly { time: number; file: string }[]): string {
  const lines = entries.map(
    ({ time, file }) => `${element('DataSet', { timestep: time, file })}\n`,
  );
  return `${DECLARATION}<VTKFile type="Collection" version="1.0">
<Collection>
${lines.join('')}</Collection>
</VTKFile>
`;
}
