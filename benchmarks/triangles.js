// Triangles beside a tensor mesh, and how setting them up grows with their count.
import { createSimulation, examples } from 'knudsen';
import { meshCase, rectangle } from '../test/support/shapes.js';
import { times } from './figures.js';
import { median, runAlone, secondsFor, speedUp, takeTurns } from './timing.js';

const SQUARE = rectangle([0, 1], [0, 1]);

/** Its turns give the seconds for a cell, which has four nodes on either mesh. */
async function runnerOf(input, steps) {
  const simulation = await createSimulation(input, { threads: 1 });
  await simulation.advanceBy(2);
  const cells = simulation.snapshot().solid.length;
  return {
    turn: async () => (await secondsFor(() => simulation.advanceBy(steps))) / cells,
    dispose: () => simulation.dispose(),
  };
}

/** Version 2.2, as text: a square of twice so many triangles a side. */
function gmshText(side) {
  const tag = (column, row) => 1 + row * (side + 1) + column;
  const nodes = Array.from(
    { length: (side + 1) ** 2 },
    (_, at) => `${at + 1} ${(at % (side + 1)) / side} ${Math.floor(at / (side + 1)) / side} 0`,
  );
  const cells = Array.from({ length: 2 * side * side }, (_, at) => {
    const [column, row] = [(at >> 1) % side, Math.floor(at / 2 / side)];
    return `${at + 1} 2 0 ${tag(column, row)} ${tag(column + 1, row + 1)} ${tag(column + (at & 1), row + 1 - (at & 1))}`;
  });
  return [
    '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes',
    nodes.length,
    ...nodes,
    '$EndNodes\n$Elements',
    cells.length,
    ...cells,
    '$EndElements\n',
  ].join('\n');
}

export async function* triangles() {
  const swept = {
    ...examples.cavity,
    velocity: { points: 24, cutoff: 5.5 },
    steady: { tolerance: 1e-14 },
  };
  for (const [title, input, steps] of [
    ['A sweep', swept, 2],
    ['A step', { ...swept, steady: false, model: 'kinetic' }, 2],
  ]) {
    const [tensor, mapped] = await takeTurns(7, [
      runnerOf(input, steps),
      runnerOf({ ...input, mesh: { outline: SQUARE, size: 0.05 } }, steps),
    ]);
    yield [
      `${title} on triangles, over one on a tensor mesh`,
      times(speedUp(mapped, tensor)),
      '≥ 0.5×',
    ];
  }
  for (const [title, few, many] of [
    ['A shape', { outline: SQUARE, size: 0.025 }, { outline: SQUARE, size: 0.025 / Math.sqrt(10) }],
    ['A file', { data: gmshText(45) }, { data: gmshText(142) }],
  ]) {
    const whole = (mesh) =>
      runAlone(
        {
          ...meshCase(mesh),
          model: 'kinetic',
          velocity: { points: 12 },
          steady: { maxIterations: 3 },
        },
        1,
      );
    const [small, large] = [[few, few, few].map(whole), whole(many)];
    yield [
      `${title}, ten times the cells: time for set-up and 3 sweeps`,
      times(large.wholeSeconds / median(small.map(({ wholeSeconds }) => wholeSeconds))),
      '≤ 12×',
    ];
    yield ['  and memory', times(large.peakBytes / small[0].peakBytes), '≤ 12×'];
  }
}
