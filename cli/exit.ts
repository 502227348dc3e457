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
