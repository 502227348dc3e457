import type { Case } from '../case/types.js';
import { EXAMPLE_CASES, type ExampleName } from '../generated/examples.js';

/** The built-in cases, by name. `knudsen examples` lists them. */
export const examples: Readonly<Record<ExampleName, Case>> = EXAMPLE_CASES;
