// The loads along each boundary: a row of charts for each.
import { group } from 'd3-array';
import type { FaceLoads, Result } from '../output/types.js';
import { boundariesInOrder } from './boundaries.js';
import type { Chart, Curve } from './lines.js';
import { withoutZeros, type Panel } from './panels.js';
import { labelOf, unitsOf } from './quantities.js';
import { planeFaces } from './round.js';
import { extentOf, noiseOf } from './values.js';

const SHOWN = ['pressure', 'shear', 'heatFlux', 'massFlux', 'temperature'] as const;
type Load = (typeof SHOWN)[number];

/** The side of a solid that a face is on. Normals point into the solid. */
function sideOf({ normalX, normalY }: FaceLoads) {
  if (normalX !== 0) return normalX > 0 ? 'left' : 'right';
  return normalY > 0 ? 'bottom' : 'top';
}

/** The distance round a solid, clockwise from its lower left corner. */
function perimeterOf(faces: readonly FaceLoads[]): (face: FaceLoads) => number {
  const ends = (centre: number, length: number) => [centre - length / 2, centre + length / 2];
  const [x0, x1] = extentOf(faces.flatMap(({ x, area, normalX }) => ends(x, normalX ? 0 : area)));
  const [y0, y1] = extentOf(faces.flatMap(({ y, area, normalY }) => ends(y, normalY ? 0 : area)));
  const [width, height] = [x1 - x0, y1 - y0];
  return (face) =>
    ({
      left: face.y - y0,
      top: height + face.x - x0,
      right: height + width + y1 - face.y,
      bottom: 2 * height + width + x1 - face.x,
    })[sideOf(face)];
}

/** It breaks at corners, and where a solid covers the boundary. */
function curveOf(
  faces: readonly FaceLoads[],
  placeOf: (face: FaceLoads) => number,
  load: Load,
): Curve {
  const sorted = [...faces].sort((a, b) => placeOf(a) - placeOf(b));
  const points = sorted.flatMap((face, index) => {
    const before = sorted[Math.max(0, index - 1)];
    const isJoined =
      sideOf(face) === sideOf(before) &&
      placeOf(face) - placeOf(before) < 0.501 * (face.area + before.area);
    return [...(isJoined ? [] : [[NaN, NaN]]), [placeOf(face), face[load] ?? NaN]];
  });
  return { x: points.map(([x]) => x), y: points.map(([, y]) => y) };
}

type Curves = (load: Load) => Pick<Chart, 'curves' | 'x' | 'xRange'>;

/** The faces of a curve are in order already. The line breaks where they do not join. */
function curvesAlongCurve(result: Result, faces: readonly FaceLoads[]): Curves {
  let length = 0;
  const points = faces.flatMap((face, index) => {
    const before = faces[Math.max(0, index - 1)];
    const isJoined =
      Math.hypot(face.x - before.x, face.y - before.y) < 0.51 * (face.area + before.area);
    length += face.area;
    return [...(isJoined ? [] : [undefined]), { face, along: length - face.area / 2 }];
  });
  return (load) => ({
    curves: [
      {
        x: points.map((point) => point?.along ?? NaN),
        y: points.map((point) => point?.face[load] ?? NaN),
      },
    ],
    x: labelOf('along', unitsOf(result)),
    xRange: [0, length],
  });
}

function curvesAlong(result: Result, faces: readonly FaceLoads[]): Curves {
  if (result.mesh) return curvesAlongCurve(result, faces);
  const isStraight = faces.every((face) => sideOf(face) === sideOf(faces[0]));
  const axis = faces[0].normalX === 0 ? 'x' : 'y';
  const placeOf = isStraight ? (face: FaceLoads) => face[axis] : perimeterOf(faces);
  return (load) => ({
    curves: [curveOf(faces, placeOf, load)],
    x: labelOf(isStraight ? axis : 'distance', unitsOf(result)),
    xRange: extentOf(
      faces.flatMap((face) => [-0.5, 0.5].map((end) => placeOf(face) + end * face.area)),
    ),
  });
}

/** On a 1D mesh each boundary is a point, so all share one row. */
function curvesAcross(result: Result): Curves {
  const [from, to] = extentOf(result.edges.x);
  return (load) => ({
    curves: result.loads.map((face) => ({ x: [face.x], y: [face[load] ?? NaN] })),
    x: labelOf('x', unitsOf(result)),
    xRange: [from - 0.1 * (to - from), to + 0.1 * (to - from)],
  });
}

export function loadPanels(result: Result): Panel[] {
  const facesOf = group(planeFaces(result), ({ boundary }) => boundary);
  const stretches: [string, Curves][] =
    result.y.length > 0
      ? boundariesInOrder(result).flatMap(({ name }) => {
          const faces = facesOf.get(name);
          return faces ? [[name, curvesAlong(result, faces)]] : [];
        })
      : [['Boundaries', curvesAcross(result)]];
  return withoutZeros(
    stretches.map(([heading, curvesOf]) => ({
      heading,
      charts: SHOWN.map((load) => ({
        ...curvesOf(load),
        y: labelOf(load, unitsOf(result)),
        noise: noiseOf(result, load),
      })),
    })),
  );
}
