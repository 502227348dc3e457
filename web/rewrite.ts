// What the controls do to a case's text. Comments and the order of keys survive.
import { isAlias, isMap, isScalar, parseDocument, type Document } from 'yaml';
import type { Segment } from '../src/case/types.js';
import type { Case } from '../src/index.js';
import { cellsAlong } from './size.js';

export type Edit = (document: Document, input: Case) => void;

const KNUDSEN_PER_EPSILON = Math.PI / (2 * Math.SQRT2);
const KNUDSEN_TIMES_RAREFACTION = Math.sqrt(Math.PI) / 2;
/** Of a cell's width, as in the solver. */
const EDGE_TOLERANCE = 1e-2;

/** Nothing for a species, whose Knudsen number follows from its state. */
export function knudsenOf({ gas: { knudsen, epsilon, rarefaction } }: Case): number | undefined {
  if (epsilon !== undefined) return epsilon * KNUDSEN_PER_EPSILON;
  return rarefaction === undefined ? knudsen : KNUDSEN_TIMES_RAREFACTION / rarefaction;
}

export function withKnudsen(knudsen: number): Edit {
  return (document) => {
    const gas = document.get('gas');
    for (const { key } of isMap(gas) ? gas.items : []) {
      if (isScalar(key) && (key.value === 'epsilon' || key.value === 'rarefaction'))
        key.value = 'knudsen';
    }
    // A new node, since the old one would keep its number of decimals.
    document.setIn(['gas', 'knudsen'], document.createNode(knudsen));
  };
}

export function withModel(model: string): Edit {
  return (document) => {
    document.set('model', model);
  };
}

function scaleEdges(edges: readonly number[], factor: number, kept: number[]): number[] {
  if (factor > 1) {
    return edges.flatMap((edge, index) =>
      index === 0 ? [edge] : [Number(((edges[index - 1] + edge) / 2).toPrecision(14)), edge],
    );
  }
  return edges.filter(
    (edge, index) =>
      index % 2 === 0 ||
      index === edges.length - 1 ||
      kept.some((face) => Math.abs(face - edge) <= EDGE_TOLERANCE * (edge - edges[index - 1])),
  );
}

/**
 * Twice the cells split each old one in two, and half of them join pairs: the ratio of neighbours
 * goes to its root or its square, so that the edges stay where they are.
 */
function scaleSegment(old: Segment, factor: number): Segment {
  const cells = Math.ceil(old.cells * factor);
  if (old.grow === undefined || old.cells === 1) return { ...old, cells };
  const power = ((cells - 1) / cells) * (old.cells / (old.cells - 1));
  return { ...old, cells, grow: Number((old.grow ** power).toPrecision(8)) };
}

function hasGrownEdgeAt(share: number, cells: number, grow: number): boolean {
  const ratio = grow ** (1 / (cells - 1));
  const index = Math.log1p(share * (ratio ** cells - 1)) / Math.log(ratio);
  return Math.abs(index - Math.max(0, Math.min(cells, Math.round(index)))) <= EDGE_TOLERANCE;
}

function hasEdgeAt(axis: readonly Segment[], face: number): boolean {
  return axis.some(({ from, to, cells, stretch = 1, grow = 1 }) => {
    const share = (face - from) / (to - from);
    if (grow !== 1) return hasGrownEdgeAt(share, cells, grow);
    // A stretched segment is symmetric, and only its ends and its middle stay where they are.
    const parts = stretch === 1 ? cells : 2 - (cells % 2);
    const nearest = Math.max(0, Math.min(parts, Math.round(share * parts)));
    return Math.abs(share - nearest / parts) * cells <= EDGE_TOLERANCE;
  });
}

export function withResolution(factor: 0.5 | 2): Edit {
  return (document, { mesh }) => {
    if (!mesh.x) {
      const split = (mesh.split ?? 0) + (factor > 1 ? 1 : -1);
      if (split < 0)
        throw new Error('no cell has been split; give the mesh a larger size in the text');
      document.setIn(['mesh', 'split'], split);
    }
    for (const name of ['x', 'y'] as const) {
      const axis = mesh[name];
      if (!axis || (factor < 1 && cellsAlong(axis) === 1)) continue;
      const path = ['mesh', name];
      if (isAlias(document.getIn(path)))
        document.setIn(path, document.createNode(axis, { flow: true }));
      const faces = (mesh.solids ?? []).flatMap((solid) => solid[name] ?? []);
      if ('edges' in axis) {
        const edges = scaleEdges(axis.edges, factor, faces);
        document.setIn([...path, 'edges'], document.createNode(edges, { flow: true }));
        continue;
      }
      const scaled = [axis].flat().map((old) => scaleSegment(old, factor));
      const lost = faces.find((face) => !hasEdgeAt(scaled, face));
      if (lost !== undefined)
        throw new Error(`that mesh would have no cell edge at the solid's face ${name} = ${lost}`);
      for (const [index, { cells, grow }] of scaled.entries()) {
        const segment = [...path, ...('cells' in axis ? [] : [index])];
        document.setIn([...segment, 'cells'], cells);
        if (grow !== undefined) document.setIn([...segment, 'grow'], document.createNode(grow));
      }
    }
  };
}

/** A fixed step suits one gas, model and mesh, so every edit hands it back to the solver. */
export function rewrite(text: string, input: Case, edit: Edit): string {
  const document = parseDocument(text);
  edit(document, input);
  if (input.time?.step !== undefined) document.deleteIn(['time', 'step']);
  return document.toString({ lineWidth: 0 });
}

/** A file takes the place of the mesh. Its boundaries are then the visitor's to name. */
export function withMeshFile(text: string, name: string): string {
  const document = parseDocument(text);
  if (document.errors.length > 0 || !isMap(document.contents)) return text;
  if (document.hasIn(['mesh', 'file'])) document.setIn(['mesh', 'file'], name);
  else document.set('mesh', document.createNode({ file: name }, { flow: true }));
  return document.toString({ lineWidth: 0 });
}
