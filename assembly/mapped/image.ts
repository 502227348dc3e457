// What arrives at a wall, less its Maxwellian, at a velocity that lies between the nodes.
import { PAIR_BYTES, both, dot, first, minus, pair, plus, scaled, second } from '../math/pair';
import { withSwirl } from '../round/rings';
import { VelocityAxis, VelocityGrid, signOf } from '../velocity/grid';
import { Workspace } from '../workspace';

/** Of a node, counted from −cutoff. */
function halfNode(axis: VelocityAxis, node: i32): i32 {
  const half = axis.points >> 1;
  return node < half ? half - 1 - node : node - half;
}

function speedOf(axis: VelocityAxis, node: i32): f64 {
  return signOf(<i32>(2 * node >= axis.points)) * axis.speeds[halfNode(axis, node)];
}

/** The lower of the two nodes between which a speed lies, or of the outermost two. */
function nodeBelow(axis: VelocityAxis, speed: f64): i32 {
  let low = 0;
  for (let high = axis.points - 1; high - low > 1;) {
    const middle = (low + high) >> 1;
    if (speedOf(axis, middle) <= speed) low = middle;
    else high = middle;
  }
  return low;
}

function offsetOfNode(grid: VelocityGrid, column: i32, row: i32): usize {
  const quadrant = <i32>(2 * column >= grid.x.points) + 2 * <i32>(2 * row >= grid.y.points);
  return (
    grid.offsetOf(quadrant) +
    <usize>(halfNode(grid.y, row) * grid.x.count + halfNode(grid.x, column)) * PAIR_BYTES
  );
}

/** (f − M) without its quadrature weight, from the nodes round a velocity that arrive at the wall. `layer` is in bytes. */
export function departureNear(
  grid: VelocityGrid,
  work: Workspace,
  arriving: usize,
  outwards: v128,
  velocity: v128,
  layer: usize,
): v128 {
  const left = nodeBelow(grid.x, first(velocity)),
    below = nodeBelow(grid.y, second(velocity));
  const low = pair(speedOf(grid.x, left), speedOf(grid.y, below));
  const shares = f64x2.div(
    minus(velocity, low),
    minus(pair(speedOf(grid.x, left + 1), speedOf(grid.y, below + 1)), low),
  );
  if (Math.max(Math.abs(first(shares) - 0.5), Math.abs(second(shares) - 0.5)) > 0.5) return both(0);
  let sum = both(0),
    weights: f64 = 0;
  for (let corner = 0; corner < 4; corner++) {
    const column = left + (corner & 1),
      row = below + (corner >> 1);
    const at = offsetOfNode(grid, column, row) + layer;
    if (dot(v128.load(grid.velocities + at), outwards) < 0) continue;
    const weight =
      (corner & 1 ? first(shares) : 1 - first(shares)) *
      (corner >> 1 ? second(shares) : 1 - second(shares));
    const perWeight =
      grid.x.inverseWeights[halfNode(grid.x, column)] *
      grid.y.inverseWeights[halfNode(grid.y, row)];
    sum = plus(
      sum,
      scaled(weight * perWeight, minus(v128.load(arriving + at), v128.load(work.departure + at))),
    );
    weights += weight;
  }
  return weights > 0 ? scaled(1 / weights, sum) : sum;
}

function shareOf(value: f64, from: f64, to: f64): f64 {
  return Math.max(0, Math.min(1, (value - from) / (to - from)));
}

/** The same on rings, for a velocity with the swirl of a row. A mirror in the plane of the mesh leaves that alone. */
export function departureOnRings(
  grid: VelocityGrid,
  work: Workspace,
  arriving: usize,
  outwards: v128,
  velocity: v128,
  swirl: f64,
  layer: usize,
): v128 {
  const rings = grid.rings,
    speeds = rings.speeds;
  const speed = Math.sqrt(second(velocity) * second(velocity) + 2 * swirl),
    cosine = second(velocity) / speed;
  const left = nodeBelow(grid.x, first(velocity));
  let inner = 0,
    behind = 0;
  while (inner + 2 < rings.speedCount && speeds[inner + 1] < speed) inner++;
  while (behind + 2 < 2 * rings.angles && rings.levels[behind + 1].cosine < cosine) behind++;
  const alongX = shareOf(first(velocity), speedOf(grid.x, left), speedOf(grid.x, left + 1));
  const outward = shareOf(speed, speeds[inner], speeds[inner + 1]);
  const onward = shareOf(cosine, rings.levels[behind].cosine, rings.levels[behind + 1].cosine);
  let sum = both(0),
    weights: f64 = 0;
  for (let corner = 0; corner < 8; corner++) {
    const column = left + (corner & 1),
      level = rings.levels[behind + (corner >> 2)];
    const row = level.firstRow + inner + ((corner >> 1) & 1),
      node = halfNode(grid.x, column);
    const at =
      grid.offsetOf(2 * level.wind + <i32>(2 * column >= grid.x.points)) +
      <usize>(row * grid.x.count + node) * PAIR_BYTES +
      layer;
    if (dot(v128.load(grid.velocities + at), outwards) < 0) continue;
    const weight =
      (corner & 1 ? alongX : 1 - alongX) *
      (corner & 2 ? outward : 1 - outward) *
      (corner & 4 ? onward : 1 - onward);
    const departure = withSwirl(
      minus(v128.load(arriving + at), v128.load(work.departure + at)),
      both(layer ? 0 : -rings.swirls[row]),
    );
    sum = plus(
      sum,
      scaled(weight * grid.x.inverseWeights[node] * grid.y.inverseWeights[row], departure),
    );
    weights += weight;
  }
  return weights > 0 ? withSwirl(scaled(1 / weights, sum), both(layer ? 0 : swirl)) : sum;
}
