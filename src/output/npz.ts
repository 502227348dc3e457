// NumPy's archive: a zip file of arrays in its .npy format, version 1.0.
import { zipSync } from 'fflate';
import { CORNERS } from '../mesh/tessellation.js';
import { fieldNamesOf, fieldOf } from './fields.js';
import type { Result } from './types.js';

const MAGIC = '\x93NUMPY\x01\x00';
const ALIGNMENT = 64;

/** Bytes are written as booleans. */
function toNpy(
  values: Float64Array | Int32Array | Uint8Array,
  shape = [values.length],
): Uint8Array {
  const type = values instanceof Uint8Array ? '|b1' : values instanceof Int32Array ? '<i4' : '<f8';
  const sizes = shape.map((size) => `${size},`).join(' ');
  const description = `{'descr': '${type}', 'fortran_order': False, 'shape': (${sizes})}`;
  const start = ALIGNMENT * Math.ceil((MAGIC.length + 3 + description.length) / ALIGNMENT);
  const length = start - MAGIC.length - 2;
  const header = `${MAGIC}${String.fromCharCode(length & 255, length >> 8)}${description.padEnd(length - 1)}\n`;
  const bytes = new Uint8Array(start + values.byteLength);
  bytes.set(Array.from(header, (character) => character.charCodeAt(0)));
  bytes.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), start);
  return bytes;
}

const shapeOf = (fast: Float64Array, slow: Float64Array): number[] =>
  slow.length > 0 ? [slow.length, fast.length] : [fast.length];

/** The bytes of a `.npz` file. The same result always gives the same bytes. */
export function toNpz(result: Result): Uint8Array {
  const { x, y, edges, cells, mesh, fields, solid, distributions, summary } = result;
  const shape = mesh ? [x.length] : shapeOf(x, y);
  const files: Record<string, Uint8Array> = {};
  const add = (name: string, ...array: Parameters<typeof toNpy>): void => {
    files[`${name}.npy`] = toNpy(...array);
  };
  add('time', Float64Array.of(summary.time), []);
  add('x', x);
  add('y', y);
  add('x_edges', edges.x);
  add('y_edges', edges.y);
  add('solid', solid, shape);
  add('volume', cells.volume, shape);
  if (mesh) {
    add('points', mesh.points, [mesh.points.length / 2, 2]);
    add('corners', mesh.corners, [x.length, CORNERS]);
  }
  for (const name of fieldNamesOf(summary.case.gas)) add(name, fieldOf(fields, name), shape);
  for (const [index, distribution] of distributions.entries()) {
    const { vx, vy, values, maxwellian } = distribution;
    const prefix = `distribution_${index}`;
    add(`${prefix}_point`, Float64Array.of(distribution.x, distribution.y));
    add(`${prefix}_vx`, vx);
    add(`${prefix}_vy`, vy);
    add(`${prefix}_values`, values, shapeOf(vx, vy));
    add(`${prefix}_maxwellian`, maxwellian, shapeOf(vx, vy));
  }
  // Zip files hold local time, so a local date is the same in every zone.
  return zipSync(files, { level: 1, mtime: new Date(2000, 0, 1, 12) });
}
