// Runs one case, so that the process's peak memory is that case's.
import { readFileSync } from 'node:fs';

// On Linux, maxRSS starts from the peak of the parent process.
function peakKibibytes() {
  if (process.platform !== 'linux') return process.resourceUsage().maxRSS;
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]);
}

const { input, threads, entry } = JSON.parse(readFileSync(0, 'utf8'));
const { simulate } = await import(entry);
// The first release has no such key.
const isReleased = entry !== 'knudsen';
const start = performance.now();
const { summary } = await simulate(isReleased ? input : { accuracy: 'none', ...input }, {
  threads,
});
console.log(
  JSON.stringify({
    seconds: summary.seconds,
    wholeSeconds: (performance.now() - start) / 1000,
    peakBytes: 1024 * peakKibibytes(),
  }),
);
