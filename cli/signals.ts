// The signals that ask a run to save and stop.

export const signals = { isInterrupted: false };

/**
 * Listens for good, because npm passes on a Ctrl-C that the terminal has sent already. Both MPI launchers pass
 * SIGUSR1 on with no kill to follow, so it leaves time to save.
 */
export function listenFor(names = ['SIGINT', 'SIGTERM', 'SIGHUP']): void {
  for (const name of names) process.on(name, () => (signals.isInterrupted = true));
}
