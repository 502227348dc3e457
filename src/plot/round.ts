// How plots show a flow that is the same all round the x axis.
import { element } from '../output/markup.js';
import type { FaceLoads, Result } from '../output/types.js';
import { Axes } from './axes.js';

export const isRound = ({ summary }: Pick<Result, 'summary'>): boolean =>
  summary.case.mesh.axisymmetric === true;

/** The faces, each with its length in the plane for its area. */
export function planeFaces(result: Result): readonly FaceLoads[] {
  return isRound(result)
    ? result.loads.map((face) => ({ ...face, area: face.area / (2 * Math.PI * face.y) }))
    : result.loads;
}

/** The result with the extent of both halves, unless it is a thin ring, which would be lost there. */
export function bothHalves(result: Result): Result | undefined {
  const { x, y } = result.edges;
  const top = y[y.length - 1];
  return isRound(result) && y[0] <= top / 2
    ? { ...result, edges: { x, y: Float64Array.of(-top, top) } }
    : undefined;
}

export function upperHalf({ x, y, width, height }: Axes): Axes {
  return new Axes(x, { ...y, range: [0, y.range[1]] }, width, height / 2);
}

export function withMirrorImage(half: Axes, markup: string): string {
  return markup + element('g', { transform: `matrix(1 0 0 -1 0 ${2 * half.bottom})` }, markup);
}
