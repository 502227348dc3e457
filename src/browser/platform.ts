import { WORKER_SOURCE } from '../generated/browser-thread.js';
import type { Platform } from '../runtime/platform.js';
import { describeWorkerError, spawnWorker } from './spawn.js';

const scope: Partial<typeof globalThis> = globalThis;

export const platform: Platform = {
  cores: scope.navigator?.hardwareConcurrency ?? 1,
  whyNoThreads:
    scope.crossOriginIsolated && scope.Worker ? undefined : 'the page is not cross-origin isolated',
  mayBlock: !scope.document,

  spawn(setup, onDeath) {
    const worker = spawnWorker(WORKER_SOURCE);
    worker.onerror = (event) => {
      onDeath(describeWorkerError(event));
    };
    worker.postMessage(setup);
    return {
      ready: new Promise((resolve) => {
        worker.onmessage = () => {
          resolve();
        };
      }),
      terminate: () => {
        worker.terminate();
      },
    };
  },
};
