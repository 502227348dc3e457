// Files that Gmsh itself writes.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { CaseError, simulate } from 'knudsen';
import { describe, expect, test } from 'vitest';
import { knudsen, readJson } from '../support/files.js';
import { sum } from '../support/measures.js';
import { scratchFolder } from '../support/scratch.js';
import { AT_REST, WALL, meshCase } from '../support/shapes.js';
import { has, pathOf } from '../support/tools.js';

// A periodic channel with a post, of triangles and quadrilaterals.
const GEOMETRY = `
h = 0.3;
Point(1) = {0, 0, 0, h}; Point(2) = {2, 0, 0, h}; Point(3) = {2, 1, 0, h}; Point(4) = {0, 1, 0, h};
Point(5) = {1, 0.5, 0, h}; Point(6) = {1.25, 0.5, 0, h/2}; Point(7) = {0.75, 0.5, 0, h/2};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {1, 4};
Circle(5) = {6, 5, 7}; Circle(6) = {7, 5, 6};
Curve Loop(1) = {4, -3, -2, -1}; Curve Loop(2) = {5, 6}; Plane Surface(1) = {1, 2};
Periodic Curve{2} = {4} Translate{2, 0, 0};
Mesh.RecombinationAlgorithm = 0; Recombine Surface{1};
Physical Curve("post") = {5, 6}; Physical Curve("lid") = {3}; Physical Curve("walls") = {1, 3}; Physical Curve(9) = {1};
Physical Curve("ends") = {2, 4};
Physical Surface("gas") = {1}; Physical Surface("again") = {1};
`;
const FORMATS = [['msh22'], ['msh22', '-bin'], ['msh41'], ['msh41', '-bin']];
const BOUNDARIES = { post: WALL, 9: WALL, lid: { ...WALL, velocity: 0.2 } };
const flowIn = (mesh) => ({
  gas: { rarefaction: 3 },
  mesh,
  velocity: { points: 14 },
  initial: AT_REST,
  boundaries: BOUNDARIES,
  steady: true,
  accuracy: 'none',
});

function meshed(order, format, folder = scratchFolder()) {
  writeFileSync(join(folder, 'post.geo'), GEOMETRY);
  execFileSync(
    pathOf('gmsh'),
    ['-2', 'post.geo', '-order', String(order), '-format', ...format, '-o', 'post.msh', '-v', '0'],
    { cwd: folder },
  );
  return readFileSync(join(folder, 'post.msh'));
}

describe.skipIf(!has('gmsh'))("Gmsh's own files", () => {
  test.each([1, 2])('of order %i give one result in all four formats', async (order) => {
    const drags = [];
    for (const format of FORMATS) {
      const { cells, summary } = await simulate(flowIn({ data: meshed(order, format) }));
      expect(sum(cells.volume)).toBeCloseTo(2 - Math.PI / 16, order === 1 ? 1 : 3);
      expect(Object.keys(summary.boundaries).sort()).toEqual(['9', 'lid', 'post']);
      // The ends are periodic, so the walls alone hold the gas.
      expect(sum(Object.values(summary.boundaries).map(({ force }) => force[0]))).toBeCloseTo(0, 7);
      drags.push(summary.boundaries.post.force[0]);
    }
    expect(drags[0]).toBeGreaterThan(0.01);
    for (const drag of drags) expect(drag).toBeCloseTo(drags[0], 8);
  });

  test.each(FORMATS)('in %s %s survive damage', async (...format) => {
    const bytes = meshed(2, format);
    const damage = fc.tuple(
      fc.array(fc.tuple(fc.nat(bytes.length - 1), fc.nat(255)), { maxLength: 3 }),
      fc.nat(2 * bytes.length),
    );
    await fc.assert(
      fc.asyncProperty(damage, async ([changes, length]) => {
        const data = Uint8Array.from(bytes);
        for (const [at, byte] of changes) data[at] = byte;
        const outcome = await simulate(meshCase({ data: data.subarray(0, length) })).catch(
          (error) => error,
        );
        expect(outcome instanceof CaseError || outcome.cells !== undefined, outcome.stack).toBe(
          true,
        );
      }),
      { seed: 17, numRuns: 200 },
    );
  });

  test('are found beside their case, drawn, and refined by the command', () => {
    const folder = scratchFolder();
    meshed(2, FORMATS[3], folder);
    writeFileSync(
      join(folder, 'case.json'),
      JSON.stringify({
        ...flowIn({ file: 'post.msh', degree: 0 }),
        accuracy: 0.3,
        gas: { rarefaction: 1 },
      }),
    );
    const elsewhere = scratchFolder();
    expect(
      knudsen(elsewhere, 'check', join(folder, 'case.json'), '--mesh', 'mesh.svg').status,
    ).toBe(0);
    expect(readFileSync(join(elsewhere, 'mesh.svg'), 'utf8')).toContain('>post<');
    expect(knudsen(elsewhere, 'run', join(folder, 'case.json'), '--out', 'first').status).toBe(0);
    expect(knudsen(elsewhere, 'run', 'first/refined-case.yaml', '--out', 'second').status).toBe(0);
    const [first, second] = ['first', 'second'].map((name) =>
      readJson(join(elsewhere, name, 'summary.json')),
    );
    expect(first.case.mesh.degree).toBeGreaterThan(0);
    expect(second.boundaries.post.force[0]).toBeCloseTo(first.boundaries.post.force[0], 7);
  });
});
