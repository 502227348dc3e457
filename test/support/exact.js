// Exact solutions of the Riemann problem, as functions of x/t.

const soundOf = ({ density, pressure }, gamma) => Math.sqrt((gamma * pressure) / density);

/** The change of velocity across the wave that brings a state to a pressure. */
function velocityJump(state, pressure, gamma) {
  const ratio = pressure / state.pressure;
  if (ratio <= 1)
    return (2 * soundOf(state, gamma) * (ratio ** ((gamma - 1) / (2 * gamma)) - 1)) / (gamma - 1);
  const mean = (gamma + 1) * pressure + (gamma - 1) * state.pressure;
  return (pressure - state.pressure) * Math.sqrt(2 / (state.density * mean));
}

/** The density on the left of the contact. */
function leftDensity(state, velocity, middle, ray, gamma) {
  const sound = soundOf(state, gamma);
  const ratio = middle / state.pressure;
  const [more, less] = [gamma + 1, gamma - 1];
  if (ratio > 1) {
    const isAhead = ray < velocity - sound * Math.sqrt((more * ratio + less) / (2 * gamma));
    return isAhead
      ? state.density
      : (state.density * (more * ratio + less)) / (less * ratio + more);
  }
  const inFan = (2 + (less * (velocity - ray)) / sound) / more;
  return state.density * Math.min(1, Math.max(inFan, ratio ** (less / (2 * gamma)))) ** (2 / less);
}

export function eulerDensity(left, right, gamma = 5 / 3) {
  const [uLeft, uRight] = [left.velocity ?? 0, right.velocity ?? 0];
  let [low, high] = [0, 1e9];
  for (let halving = 0; halving < 120; halving++) {
    const middle = (low + high) / 2;
    if (velocityJump(left, middle, gamma) + velocityJump(right, middle, gamma) > uLeft - uRight)
      high = middle;
    else low = middle;
  }
  const contact = uLeft - velocityJump(left, low, gamma);
  return (ray) =>
    ray < contact
      ? leftDensity(left, uLeft, low, ray, gamma)
      : leftDensity(right, -uRight, low, -ray, gamma);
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
