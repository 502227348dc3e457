import type { Platform } from '../runtime/platform.js';

const whyNoThreads = 'threads need Node';

export const platform: Platform = {
  cores: 1,
  whyNoThreads,
  spawn() {
    throw new Error(whyNoThreads);
  },
};
