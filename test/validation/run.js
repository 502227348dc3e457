// Checks at full size. Prints measured against expected values, and fails on a miss.
// Arguments pick groups by name: npm run validate -- riemann evaporation
import * as paper from './paper.js';

const groups = { ...paper };
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(groups);
const unknown = names.filter((name) => !Object.hasOwn(groups, name));
if (unknown.length > 0) {
  console.error(`No group is called ${unknown[0]}. There are: ${Object.keys(groups).join(', ')}`);
  process.exit(2);
}

function printRow(name, measured, expected, verdict) {
  console.log(
    `| ${name.padEnd(72)} | ${measured.padEnd(22)} | ${expected.padEnd(20)} | ${verdict.padEnd(4)} |`,
  );
}

const counts = { passed: 0, failed: 0 };
printRow('Check', 'Measured', 'Expected', '');
printRow('---', '---', '---', '---');
for (const group of names) {
  try {
    for await (const { name, measured, expected, passed } of groups[group]()) {
      printRow(name, measured, expected, passed ? 'ok' : 'MISS');
      counts[passed ? 'passed' : 'failed']++;
    }
  } catch (error) {
    printRow(group, error.message, 'a finished run', 'MISS');
    counts.failed++;
  }
}
console.log(`\n${counts.passed} passed, ${counts.failed} failed`);
process.exitCode = counts.failed > 0 ? 1 : 0;
