// Node reserves about 10 GB of addresses for each WebAssembly memory, however small, and `ulimit -v` counts them.
import { readSystemFile } from './system-file.js';

const FLAG = '--disable-wasm-trap-handler';

/** What to tell a user whose memory was refused, if such a limit is set. */
export function describeAddressLimit(): string | undefined {
  const bytes = /^Max address space +(\d+)/m.exec(readSystemFile('/proc/self/limits'))?.[1];
  if (bytes === undefined) return undefined;
  const limit = `ulimit -v allows ${Number((Number(bytes) / 1e9).toFixed(1))} GB of addresses`;
  return [...process.execArgv, process.env.NODE_OPTIONS].join(' ').includes(FLAG)
    ? `${limit}; raise it, or use fewer threads`
    : `${limit}, and Node reserves about 10 GB for each WebAssembly memory; raise the limit, or set NODE_OPTIONS=${FLAG} (Node 20.15 or later)`;
}
