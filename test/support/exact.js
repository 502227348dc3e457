// Exact solutions of the Riemann problem for a monatomic gas, as functions of x/t.
const GAMMA = 5 / 3;

const soundOf = ({ density, pressure }) => Math.sqrt((GAMMA * pressure) / density);

/** The change of velocity across the wave that brings a state to a pressure. */
function velocityJump(state, pressure) {
  if (pressure <= state.pressure)
    return 3 * soundOf(state) * ((pressure / state.pressure) ** 0.2 - 1);
  return (
    (pressure - state.pressure) * Math.sqrt(0.75 / state.density / (pressure + state.pressure / 4))
  );
}

/** The density on the left of the contact. */
function leftDensity(state, velocity, middle, ray) {
  const sound = soundOf(state);
  const ratio = middle / state.pressure;
  if (ratio > 1) {
    const isAhead = ray < velocity - sound * Math.sqrt(0.8 * ratio + 0.2);
    return isAhead ? state.density : (state.density * (4 * ratio + 1)) / (ratio + 4);
  }
  const inFan = 0.75 + (0.25 * (velocity - ray)) / sound;
  return state.density * Math.min(1, Math.max(inFan, ratio ** 0.2)) ** 3;
}

export function eulerDensity(left, right) {
  const [uLeft, uRight] = [left.velocity ?? 0, right.velocity ?? 0];
  let [low, high] = [0, 1e9];
  for (let halving = 0; halving < 120; halving++) {
    const middle = (low + high) / 2;
    if (velocityJump(left, middle) + velocityJump(right, middle) > uLeft - uRight) high = middle;
    else low = middle;
  }
  const contact = uLeft - velocityJump(left, low);
  return (ray) =>
    ray < contact ? leftDensity(left, uLeft, low, ray) : leftDensity(right, -uRight, low, -ray);
}

/** The share of a gas at rest that is faster than the ray, by the midpoint rule. */
function shareFaster({ density, pressure }, ray) {
  let sum = 0;
  for (let z = ray / Math.sqrt(pressure / density) + 0.005; z < 9; z += 0.01)
    sum += Math.exp((-z * z) / 2);
  return (0.01 * sum) / Math.sqrt(2 * Math.PI);
}

export function freeMolecularDensity(left, right) {
  return (ray) => left.density * shareFaster(left, ray) + right.density * shareFaster(right, -ray);
}
