// A mesh file within a case. It is kept as text, so that JSON can hold the case.
import { refuse } from '../messages/errors.js';
import { isMapping } from './read/document.js';
import { LARGEST_MESH_FILE } from './read/limits.js';
import type { Case } from './types.js';

const PREFIX = 'data:application/octet-stream;base64,';
// A multiple of three, so that the pieces join without padding.
const PIECE_BYTES = 3 * 4096;

function dataUrlOf(bytes: Uint8Array): string {
  const pieces = [PREFIX];
  for (let start = 0; start < bytes.length; start += PIECE_BYTES)
    pieces.push(btoa(String.fromCharCode(...bytes.subarray(start, start + PIECE_BYTES))));
  return pieces.join('');
}

export function meshBytesOf(data: Uint8Array | string): Uint8Array {
  if (typeof data !== 'string') return data;
  const prefix = /^data:[^,]{0,100};base64,/.exec(data);
  if (!prefix) return new TextEncoder().encode(data);
  try {
    const text = atob(data.slice(prefix[0].length));
    return new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
  } catch {
    return refuse(
      'mesh.data',
      'expected base64 after the comma of a data URL, got other characters',
    );
  }
}

/** The file is far larger than a case may be, so the rest is checked with an empty text in its place. */
export function liftMeshData(input: unknown): { rest: unknown; data?: string } {
  if (!isMapping(input) || !isMapping(input.mesh)) return { rest: input };
  const given =
    input.mesh.data instanceof ArrayBuffer ? new Uint8Array(input.mesh.data) : input.mesh.data;
  if (typeof given !== 'string' && !ArrayBuffer.isView(given)) return { rest: input };
  const bytes = typeof given === 'string' ? 0.74 * given.length : given.byteLength;
  if (bytes > LARGEST_MESH_FILE)
    refuse('mesh', `expected a file of at most ${LARGEST_MESH_FILE / 2 ** 20} MiB, got more`);
  const data =
    typeof given === 'string'
      ? given
      : dataUrlOf(new Uint8Array(given.buffer, given.byteOffset, given.byteLength));
  return { rest: { ...input, mesh: { ...input.mesh, data: '' } }, data };
}

/** For people to read. */
export function withoutMeshData(input: Case): Case {
  return input.mesh.data === undefined
    ? input
    : { ...input, mesh: { ...input.mesh, file: input.mesh.file ?? 'mesh.msh', data: undefined } };
}
