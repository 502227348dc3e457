// Checks at full size. Prints measured against expected values, and fails on a miss.
// Arguments pick groups by name: npm run validate -- riemann evaporation
import { chooseGroups, startTable } from '../support/groups.js';
import * as boltzmann from './boltzmann.js';
import * as defaults from './defaults.js';
import * as errors from './errors.js';
import * as literature from './literature.js';
import * as molecules from './molecules.js';
import * as ordinary from './ordinary.js';
import * as paper from './paper.js';
import * as round from './round.js';
import * as shapes from './shapes.js';
import * as steady from './steady.js';
import * as transients from './transients.js';

const groups = chooseGroups({
  ...paper,
  ...defaults,
  ...literature,
  ...ordinary,
  ...steady,
  ...errors,
  ...shapes,
  ...boltzmann,
  ...molecules,
  ...round,
  ...transients,
});
const printRow = startTable({ Check: 72, Measured: 22, Expected: 20, Met: 4 });
const counts = { passed: 0, failed: 0 };
for (const group of groups) {
  try {
    for await (const { name, measured, expected, passed } of group()) {
      printRow(name, measured, expected, passed ? 'yes' : 'MISS');
      counts[passed ? 'passed' : 'failed']++;
    }
  } catch (error) {
    printRow(group.name, error.message, 'a finished run', 'MISS');
    counts.failed++;
  }
}
console.log(`\n${counts.passed} passed, ${counts.failed} failed`);
process.exitCode = counts.failed > 0 ? 1 : 0;
