/** A checkpoint cannot be read, or a run cannot be saved. */
export class CheckpointError extends Error {
  override readonly name = 'CheckpointError';
}
