// The bytes of a checkpoint; docs/checkpoints.md has the layout. Every record has its own checksum
// and a place that is known beforehand, so several processes can write or read one file.
import { crc32 } from './crc32.js';
import { CheckpointError } from './error.js';

export const VERSION = 2;
const MAGIC = new TextEncoder().encode('KNUDSEN\x1a');
const CHECKSUM_BYTES = 4;
/** The magic, the version, the length of the header and the length of the file. */
const PREFIX_BYTES = 24;

export type Write = (offset: number, bytes: Uint8Array) => void;

export interface Source {
  size: number;
  read(offset: number, length: number): Uint8Array;
}

export function sourceOf(bytes: Uint8Array): Source {
  return { size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) };
}

export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

export function recordBytes(length: number): number {
  return length + CHECKSUM_BYTES;
}

/** Gives the offset of the next record. */
export function writeRecord(write: Write, offset: number, content: Uint8Array): number {
  const record = new Uint8Array(recordBytes(content.length));
  record.set(content);
  new DataView(record.buffer).setUint32(
    content.length,
    crc32(record.subarray(0, content.length)),
    true,
  );
  write(offset, record);
  return offset + record.length;
}

/** A copy, so it is aligned for any kind of array. */
export function readRecord(
  source: Source,
  offset: number,
  length: number,
): Uint8Array<ArrayBuffer> {
  if (!(length >= 0 && offset + recordBytes(length) <= source.size))
    throw new CheckpointError('the checkpoint is damaged: a record runs past its end');
  const record = new Uint8Array(source.read(offset, recordBytes(length)));
  const content = record.subarray(0, length);
  if (new DataView(record.buffer).getUint32(length, true) !== crc32(content)) {
    throw new CheckpointError(
      `the checkpoint is damaged: the checksum of the record at byte ${offset} is wrong`,
    );
  }
  return content;
}

const ARRAY_TYPES = { float64: Float64Array, float32: Float32Array, uint8: Uint8Array };
type StoredArray = Float64Array | Float32Array | Uint8Array;

/** The prefix, the state as JSON, and each typed array in the state. `tailBytes` more will follow. */
export function encodeState(state: unknown, tailBytes: number) {
  const arrays: Uint8Array[] = [];
  const json = JSON.stringify(state, (_key, value: unknown) => {
    const type = Object.entries(ARRAY_TYPES).find(([, Type]) => value instanceof Type)?.[0];
    if (!type) return value;
    arrays.push(bytesOf(value as StoredArray));
    return { $array: type, length: (value as StoredArray).length };
  });
  const header = new TextEncoder().encode(json);
  const prefix = new Uint8Array(PREFIX_BYTES);
  const records = [prefix, header, ...arrays];
  const tailOffset = records.reduce((sum, { length }) => sum + recordBytes(length), 0);
  const view = new DataView(prefix.buffer);
  prefix.set(MAGIC);
  view.setUint32(8, VERSION, true);
  view.setUint32(12, header.length, true);
  view.setBigUint64(16, BigInt(tailOffset + tailBytes), true);
  return {
    tailOffset,
    writeTo: (write: Write) =>
      records.reduce((offset, record) => writeRecord(write, offset, record), 0),
  };
}

/** Gives the length of the header. */
function readPrefix(source: Source): number {
  const start = source.read(0, Math.min(source.size, MAGIC.length));
  if (start.some((byte, index) => byte !== MAGIC[index]))
    throw new CheckpointError('this is not a knudsen checkpoint');
  if (source.size < recordBytes(PREFIX_BYTES))
    throw new CheckpointError(`the checkpoint is truncated: it has only ${source.size} bytes`);
  // The version comes first, because a later one may have another layout.
  const version = new DataView(new Uint8Array(source.read(8, 4)).buffer).getUint32(0, true);
  if (version > VERSION)
    throw new CheckpointError(
      `the checkpoint has format version ${version}, and this knudsen reads up to ${VERSION}; use a newer knudsen`,
    );
  const view = new DataView(readRecord(source, 0, PREFIX_BYTES).buffer);
  const size = Number(view.getBigUint64(16, true));
  if (source.size !== size) {
    throw new CheckpointError(
      `the checkpoint is ${source.size < size ? 'truncated' : 'damaged'}: it has ${source.size} bytes in place of ${size}`,
    );
  }
  return view.getUint32(12, true);
}

export function decodeState(source: Source): { state: unknown; tailOffset: number } {
  let offset = recordBytes(PREFIX_BYTES);
  const next = (length: number): Uint8Array<ArrayBuffer> =>
    readRecord(source, (offset += recordBytes(length)) - recordBytes(length), length);
  const json = new TextDecoder().decode(next(readPrefix(source)));
  const state: unknown = JSON.parse(
    json,
    (_key, value: { $array?: keyof typeof ARRAY_TYPES; length: number } | null) => {
      if (!value?.$array) return value;
      const Type = ARRAY_TYPES[value.$array];
      return new Type(next(value.length * Type.BYTES_PER_ELEMENT).buffer, 0, value.length);
    },
  );
  return { state, tailOffset: offset };
}
