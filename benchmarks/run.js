// Arguments pick groups by name: npm run bench -- native threads
import { availableParallelism, cpus } from 'node:os';
import { chooseGroups, startTable } from '../test/support/groups.js';
import * as beside from './beside.js';
import { boltzmann } from './boltzmann.js';
import { chromium } from './chromium.js';
import { estimate } from './estimate.js';
import { implicit } from './implicit.js';
import * as measures from './measures.js';
import { molecules } from './molecules.js';
import * as ranks from './ranks.js';
import { round } from './round.js';
import { triangles } from './triangles.js';

const groups = chooseGroups({
  ...measures,
  chromium,
  ...ranks,
  ...beside,
  estimate,
  triangles,
  boltzmann,
  molecules,
  round,
  implicit,
});
console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}\n`);
const printRow = startTable({ Measure: 70, Measured: 10, Target: 10 });
for (const group of groups) for await (const row of group()) printRow(...row);
