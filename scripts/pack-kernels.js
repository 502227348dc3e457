// Makes the kernels' bytes small. src/runtime/kernels.ts undoes it.
import { zlibAsync } from '@gfx/zopfli';

const [CODE, LOCALS, CONSTANTS, CALLS] = [0, 1, 2, 3];
const SIMD_PREFIX = 0xfd;

const span = (first, last) => Array.from({ length: last - first + 1 }, (_, at) => first + at);
const afterPrefix = (opcode) => 256 + opcode;

/**
 * By opcode: how many of the bytes after it go to which stream. Code repeats itself far more once
 * these are out of it. A byte that is mistaken for an opcode costs only a little size.
 */
const OPERANDS = Object.fromEntries(
  [
    [[0x10], CALLS, 1], // call
    [span(0x20, 0x22), LOCALS, 1], // local.get, local.set and local.tee
    [span(0x28, 0x3e), CODE, 2], // loads and stores
    [[0x41], CODE, 1], // i32.const
    [[0x44], CONSTANTS, 8], // f64.const
    [span(0x00, 0x0b).map(afterPrefix), CODE, 2], // v128 loads and stores
    [[afterPrefix(0x0c)], CONSTANTS, 16], // v128.const
  ].flatMap(([opcodes, stream, count]) => opcodes.map((opcode) => [opcode, { stream, count }])),
);

function splitIntoStreams(bytes) {
  const streams = [[], [], [], []];
  for (let at = 0, opcode = 0; at < bytes.length;) {
    streams[CODE].push(bytes[at]);
    opcode = opcode === SIMD_PREFIX ? afterPrefix(bytes[at++]) : bytes[at++];
    const { stream = CODE, count = 0 } = OPERANDS[opcode] ?? {};
    streams[stream].push(...bytes.subarray(at, (at += count)));
  }
  return streams;
}

/** The source of the constants from which the host unpacks these bytes. */
export async function packKernels(bytes) {
  const streams = splitIntoStreams(bytes);
  const starts = streams.map((_, index) => streams.slice(0, index).flat().length);
  // Zopfli's stream is 6% shorter than zlib's, and any inflater reads it.
  const deflated = Buffer.from(await zlibAsync(Buffer.from(streams.flat()), { numiterations: 5 }));
  return (
    `export const OPERANDS: Partial<Record<number, { stream: number; count: number }>> = ${JSON.stringify(OPERANDS)};\n` +
    `export const STREAM_STARTS: readonly number[] = ${JSON.stringify(starts)};\n` +
    `export const KERNELS_LENGTH: number = ${bytes.length};\n` +
    `export const KERNELS_BASE64: string = '${deflated.toString('base64')}';\n`
  );
}
