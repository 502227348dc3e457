import { simulate } from 'knudsen';
import { expect, test } from 'vitest';

// An odd count of points on a half axis leaves padding, and the richer runs share one memory.
test('nothing crosses a radius between two cylinders at rest, and the bar is small', async () => {
  const { summary } = await simulate({
    gas: { rarefaction: 1 },
    mesh: {
      outline: { name: 'casing', circle: { centre: [0, 0], radius: 2 } },
      holes: [{ name: 'core', circle: { centre: [0, 0], radius: 1 } }],
      size: 1,
    },
    initial: { density: 1, temperature: 1 },
    boundaries: {
      core: { type: 'wall', temperature: 1.2 },
      casing: { type: 'wall', temperature: 1 },
    },
    steady: true,
    output: { sections: [{ name: 'radius', from: [0, 1], to: [0, 2] }] },
  });
  expect(Math.abs(summary.sections.radius.massFlow)).toBeLessThan(1e-5);
  expect(summary.errors.sections.radius.massFlow).toBeLessThan(1e-5);
});
