import fc from 'fast-check';

export const between = (least, most) =>
  fc.integer({ min: 0, max: 1000 }).map((step) => least + ((most - least) * step) / 1000);

/** Checks a property on the same random examples every time. */
export function holds(runs, examples, check) {
  return fc.assert(
    fc.asyncProperty(fc.record(examples), async (example) => void (await check(example))),
    {
      seed: 2026,
      numRuns: runs,
      endOnFailure: true,
    },
  );
}
