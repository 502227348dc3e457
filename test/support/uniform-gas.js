// One periodic cell, whose distribution a test can set. Its density, temperature and p/μ are 1 at first.
import { startRun } from '../../src/run/run.js';
import { layerBytes, nodeOffsets } from '../../src/velocity/layout.js';
import { DistributionTable } from '../../src/velocity/table.js';
import { sum } from './measures.js';

export const squareOf = ({ x, y, z }) => x * x + y * y + z * z;

export function maxwellian({ x, y, z }, { ux = 0, uy = 0, temperature = 1 } = {}) {
  const square = squareOf({ x: x - ux, y: y - uy, z });
  return Math.exp(-square / (2 * temperature)) / (2 * Math.PI * temperature) ** 1.5;
}

/** On one axis y is 0, and z is the distance from that axis. */
function velocitiesOf(grid) {
  const [alongX, alongY] = new DistributionTable(grid).axes;
  const [columns, rows] = nodeOffsets(grid);
  return grid.transverse.nodes.flatMap((z, across) =>
    alongY.nodes.flatMap((y, row) =>
      alongX.nodes.map((x, column) => {
        const reduced = (rows[row] + columns[column]) / 8;
        return {
          ...{ x, y, z, reduced },
          weight: alongX.weights[column] * alongY.weights[row] * grid.transverse.weights[across],
          place: reduced + ((1 + (across >> 1)) * layerBytes(grid)) / 8 + (across & 1),
        };
      }),
    ),
  );
}

export async function uniformGas({ axes, viscosityExponent = 0.5, velocity, time }) {
  const run = await startRun(
    {
      gas: { rarefaction: Math.SQRT1_2, collision: 'boltzmann', viscosityExponent },
      mesh: { x: { from: 0, to: 1e4, cells: 1 }, degree: 0 },
      velocity,
      initial: { density: 1, temperature: 1, velocity: [0, axes === 2 ? 1e-300 : 0] },
      boundaries: { x: 'periodic' },
      model: 'kinetic',
      time: { step: 1e-7, order: 1, ...time },
    },
    { threads: 1 },
  );
  const { flow } = run;
  const velocities = velocitiesOf(flow.problem.grid);
  const stored = flow.distributionAt(0, 0);
  const integral = (values, of) =>
    sum(velocities.map((v, at) => v.weight * values[at] * of(v, at)));
  const read = () => velocities.map(({ place, weight }) => stored[place] / weight);
  const write = (of) => {
    const values = velocities.map(of);
    stored.fill(0);
    for (const [at, { place, reduced, weight, z }] of velocities.entries()) {
      stored[reduced] += stored[place] = weight * values[at];
      stored[reduced + 1] += (stored[place] * z * z) / 2;
    }
    flow.setConserved(Float64Array.from(INVARIANTS, (invariant) => integral(values, invariant)));
    return values;
  };
  const step = () => run.step(Infinity);
  /** Q(f, f), from one very short step. */
  const collisionsOf = async (of) => {
    const before = write(of);
    await step();
    return read().map((value, at) => (value - before[at]) / run.engine.timeStep);
  };
  return { flow, velocities, integral, read, write, step, collisionsOf };
}

export const INVARIANTS = [() => 1, ({ x }) => x, ({ y }) => y, (v) => squareOf(v) / 2];
