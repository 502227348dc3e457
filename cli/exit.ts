import { CheckpointError } from '../src/checkpoint/error.js';
import { CaseError, RunError } from '../src/messages/errors.js';
import { describeAddressLimit } from '../src/node/address-limit.js';
import { MpiError } from '../src/node/mpi-library.js';
import { isRefusedMemory } from '../src/run/aside.js';
import { locate } from './load.js';

export const ExitCode = { Done: 0, Failed: 1, BadInput: 2, Interrupted: 130 } as const;

/** Ends the command with a message. */
export class Stop extends Error {
  constructor(
    message: string,
    readonly exitCode: number,
  ) {
    super(message);
  }
}

export function describeFailure(error: unknown): { message: string; exitCode: number } {
  if (error instanceof Stop) return error;
  if (error instanceof CaseError)
    return { message: locate(error).message, exitCode: ExitCode.BadInput };
  if (error instanceof CheckpointError)
    return { message: error.message, exitCode: ExitCode.BadInput };
  if (error instanceof RunError || error instanceof MpiError)
    return { message: error.message, exitCode: ExitCode.Failed };
  if (isRefusedMemory(error))
    return {
      message: `the system refused memory (${error.message})\n${describeAddressLimit() ?? 'free some, or use a smaller case'}`,
      exitCode: ExitCode.Failed,
    };
  // Anything else is a fault of ours, and its stack is what a report needs.
  return {
    message: (error instanceof Error ? error.stack : undefined) ?? String(error),
    exitCode: ExitCode.Failed,
  };
}
