// Loads the MPI library through koffi. Its two families differ in what a handle is.
import type Koffi from 'koffi';
import { messageOf } from '../messages/errors.js';
import type { Flavour, Launch } from './launcher.js';

export class MpiError extends Error {}

export type Handle = number | bigint;

export interface Library {
  /** Calls a function, with its arguments' types as letters: integer, handle, pointer or address. */
  call(name: string, types: string, ...values: unknown[]): void;
  handleBytes: number;
  readHandle(bytes: Buffer): Handle;
  constants: Record<
    'world' | 'byte' | 'double' | 'largest' | 'sum' | 'inPlace' | 'noStatus',
    Handle
  >;
}

const SETTING = 'KNUDSEN_MPI_LIBRARY';
const FILES: Record<Flavour, string[]> = {
  'Open MPI': ['libmpi.so.40', 'libmpi.40.dylib'],
  MPICH: ['libmpich.so.12', 'libmpi.so.12', 'libmpi.12.dylib'],
};
// The values of MPICH's binary interface, which Intel MPI, MVAPICH and Cray's MPI share.
const MPICH_CONSTANTS = {
  world: 0x44000000,
  byte: 0x4c00010d,
  double: 0x4c00080b,
  largest: 0x58000001,
  sum: 0x58000003,
  inPlace: -1,
  noStatus: 1,
};

async function importKoffi(): Promise<typeof Koffi> {
  try {
    return (await import('koffi')).default;
  } catch (error) {
    throw new MpiError(
      `MPI needs the optional package koffi, which did not load (${messageOf(error).split('\n')[0]}); run: npm install koffi`,
    );
  }
}

function bind(
  koffi: typeof Koffi,
  library: ReturnType<typeof Koffi.load>,
  flavour: Flavour,
): Library {
  const isOpen = flavour === 'Open MPI';
  const types: Record<string, string> = {
    i: 'int',
    h: isOpen ? 'intptr_t' : 'int',
    p: 'void *',
    a: 'intptr_t',
  };
  const functions = new Map<string, (...values: unknown[]) => unknown>();
  const addressOf = (name: string): bigint => koffi.address(library.symbol(`ompi_mpi_${name}`));
  return {
    call(name, letters, ...values) {
      if (!functions.has(name))
        functions.set(
          name,
          library.func(
            `MPI_${name}`,
            'int',
            Array.from(letters, (letter) => types[letter]),
          ),
        );
      const code = functions.get(name)?.(...values);
      if (code !== 0) throw new MpiError(`MPI_${name} failed with code ${String(code)}`);
    },
    handleBytes: isOpen ? 8 : 4,
    readHandle: (bytes) => (isOpen ? bytes.readBigInt64LE() : bytes.readInt32LE()),
    constants: isOpen
      ? {
          world: addressOf('comm_world'),
          byte: addressOf('byte'),
          double: addressOf('double'),
          largest: addressOf('op_max'),
          sum: addressOf('op_sum'),
          inPlace: 1,
          noStatus: 0,
        }
      : MPICH_CONSTANTS,
  };
}

export async function loadLibrary({ launcher, flavours }: Launch): Promise<Library> {
  const koffi = await importKoffi();
  // UCX patches mmap and brk as it starts, which can crash a process whose other threads are running.
  process.env.UCX_MEM_EVENTS ??= 'no';
  const chosen = process.env[SETTING];
  const reasons: string[] = [];
  for (const file of chosen ? [chosen] : flavours.flatMap((flavour) => FILES[flavour])) {
    try {
      // Open MPI's plug-ins look for its symbols among the global ones.
      const library = koffi.load(file, { global: true });
      const version = Buffer.alloc(16384);
      library.func('MPI_Get_library_version', 'int', ['void *', 'void *'])(
        version,
        new Int32Array(1),
      );
      const flavour = version.includes('Open MPI') ? 'Open MPI' : 'MPICH';
      if (flavours.includes(flavour)) return bind(koffi, library, flavour);
      reasons.push(`${file} is ${flavour}`);
    } catch (error) {
      reasons.push(`${file}: ${messageOf(error)}`);
    }
  }
  throw new MpiError(
    `${launcher} started this run, but no library of ${flavours.join(' or ')} loaded (${reasons.join('; ')}). Set ${SETTING} to its path.`,
  );
}
