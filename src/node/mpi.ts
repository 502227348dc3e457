// The solver's communicator, on the real MPI library.
import { setTimeout } from 'node:timers/promises';
import { Ranks, type Communicator, type Message, type Wait } from '../runtime/ranks.js';
import { findAllowances, shareCores } from './cores.js';
import type { Launch } from './launcher.js';
import { MpiError, loadLibrary, type Handle, type Library } from './mpi-library.js';

// MPI promises this much to a program in which only the main thread calls it.
const THREAD_FUNNELED = 1;
// MPI counts in 32-bit integers.
const MOST_BYTES = 2 ** 30;

export class Mpi implements Communicator {
  /** What this rank has sent. */
  readonly traffic = { messages: 0, bytes: 0, reductions: 0, gathers: 0 };
  readonly rank: number;
  readonly size: number;
  /** For `meet` alone, which must not be taken for whatever call the others are waiting in. */
  private readonly sideChannel: Handle;

  private constructor(private readonly library: Library) {
    const { world } = library.constants;
    const answer = Buffer.alloc(8);
    library.call('Init_thread', 'aaip', 0, 0, THREAD_FUNNELED, answer);
    const ask = (name: string): Buffer => (library.call(name, 'hp', world, answer), answer);
    this.rank = ask('Comm_rank').readInt32LE();
    this.size = ask('Comm_size').readInt32LE();
    this.sideChannel = library.readHandle(ask('Comm_dup'));
  }

  static async start(launch: Launch): Promise<Mpi> {
    const mpi = new Mpi(await loadLibrary(launch));
    const { size = mpi.size } = launch;
    if (mpi.size === size) return mpi;
    mpi.finish();
    throw new MpiError(
      `${launch.launcher} started ${size} processes, but the MPI library sees ${mpi.size}. Set KNUDSEN_MPI_LIBRARY to the library that belongs to it.`,
    );
  }

  /** Each rank's value, in the order of the ranks. */
  collect<Value>(value: Value): Value[] {
    return new Ranks(this).collect(value);
  }

  /** This rank's share of the cores that it has in common with others. */
  countCores(): number {
    const allowances = findAllowances();
    return shareCores(allowances, this.collect(allowances.map(({ owner }) => owner)).flat());
  }

  reduce(values: Float64Array, operation: 'largest' | 'sum'): void {
    const { constants } = this.library;
    this.traffic.reductions++;
    this.library.call(
      'Allreduce',
      'apihhh',
      constants.inPlace,
      values,
      values.length,
      constants.double,
      constants[operation],
      constants.world,
    );
  }

  gather(bytes: Uint8Array, offsets: readonly number[]): void {
    const { inPlace, byte, world } = this.library.constants;
    const counts = Int32Array.from(offsets.slice(1), (end, rank) => end - offsets[rank]);
    this.traffic.gathers++;
    this.library.call(
      'Allgatherv',
      'aihppphh',
      inPlace,
      0,
      byte,
      bytes,
      counts,
      Int32Array.from(offsets),
      byte,
      world,
    );
  }

  send(messages: readonly Message[]): Wait {
    for (const { data } of messages) {
      this.traffic.messages += Math.sign(data.byteLength);
      this.traffic.bytes += data.byteLength;
    }
    return this.transfer('Isend', messages);
  }

  receive(messages: readonly Message[]): Wait {
    return this.transfer('Irecv', messages);
  }

  private transfer(name: string, messages: readonly Message[]): Wait {
    const {
      handleBytes,
      constants: { byte, world, noStatus },
    } = this.library;
    const pieces: { rank: number; bytes: Uint8Array }[] = [];
    for (const { rank, data } of messages) {
      for (let at = 0; at < data.byteLength; at += MOST_BYTES) {
        const length = Math.min(MOST_BYTES, data.byteLength - at);
        pieces.push({ rank, bytes: new Uint8Array(data.buffer, data.byteOffset + at, length) });
      }
    }
    const requests = Buffer.allocUnsafe(pieces.length * handleBytes);
    for (const [index, { rank, bytes }] of pieces.entries())
      this.library.call(
        name,
        'pihiihp',
        bytes,
        bytes.length,
        byte,
        rank,
        0,
        world,
        requests.subarray(index * handleBytes),
      );
    // MPI holds only the addresses, so this function keeps the pieces alive.
    return () => {
      if (pieces.length > 0) this.library.call('Waitall', 'ipa', pieces.length, requests, noStatus);
    };
  }

  /** Whether every rank gets here within some time. */
  async meet(milliseconds: number): Promise<boolean> {
    const [request, isDone] = [Buffer.alloc(8), Buffer.alloc(4)];
    this.library.call('Ibarrier', 'hp', this.sideChannel, request);
    const start = performance.now();
    while (performance.now() - start < milliseconds) {
      this.library.call('Test', 'ppa', request, isDone, this.library.constants.noStatus);
      if (isDone.readInt32LE()) return true;
      await setTimeout(2);
    }
    return false;
  }

  finish(): void {
    this.library.call('Finalize', '');
  }

  /** Ends every rank. */
  abort(exitCode: number): void {
    this.library.call('Abort', 'hi', this.library.constants.world, exitCode);
  }
}
