/** A worker from text, so that a bundler has no second file to find. */
export function spawnWorker(source: string): Worker {
  const url = URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
  try {
    return new Worker(url);
  } finally {
    URL.revokeObjectURL(url);
  }
}

/** A worker that a content security policy blocks gives an event with no message. */
export function describeWorkerError(event: Partial<ErrorEvent>): Error {
  return new Error(
    event.message ?? 'it did not start; the page must allow workers from blob: URLs',
  );
}
