import { Worker } from 'node:worker_threads';
import { WORKER_SOURCE } from '../generated/node-worker.js';
import type { Platform } from '../runtime/platform.js';
import { findAllowances, shareCores } from './cores.js';

export const platform: Platform = {
  cores: shareCores(findAllowances()),
  mayBlock: true,

  spawn(setup, onDeath) {
    // Flags such as --input-type are meant for the user's program, and would break this one.
    const worker = new Worker(WORKER_SOURCE, { eval: true, execArgv: [], workerData: setup });
    worker.on('error', onDeath);
    worker.on('exit', (code) => {
      onDeath(new Error(`it exited with code ${code}`));
    });
    return {
      ready: new Promise((resolve) => {
        worker.once('message', () => {
          worker.unref();
          resolve();
        });
      }),
      terminate: () => void worker.terminate(),
    };
  },
};
