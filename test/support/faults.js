import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseCase } from 'knudsen';
import { ROOT } from './files.js';

/** One of the ordinary cases in test/faults/, of kinds that solvers are known to get wrong. */
export const faultCase = (name) => parseCase(readFileSync(join(ROOT, `test/faults/${name}.yaml`)));
