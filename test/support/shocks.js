const MACH = Math.sqrt(5 / 3);
const state = (density, pressure, velocity = 0) => ({ density, pressure, velocity });

/** Each ends before any wave reaches the ends of the tube. */
export const HARD_TUBES = {
  'pressure ratio 1e5, density ratio 1e4': { states: [state(1, 1), state(1e-4, 1e-5)], end: 0.04 },
  'the same in dense gas': { states: [state(1e4, 1e5), state(1, 1)], end: 0.015 },
  'expansion into density 1e-6': { states: [state(1, 1), state(1e-6, 1e-6)], end: 0.04 },
  'streams parting at Mach 2': {
    states: [state(1, 1, -2 * MACH), state(1, 1, 2 * MACH)],
    end: 0.04,
  },
  'streams colliding at Mach 5': {
    states: [state(1, 1, 5 * MACH), state(1, 1, -5 * MACH)],
    end: 0.06,
  },
};

/** The totals in a unit tube whose ends stay as they began. */
export function expectedTotals({ states, end }) {
  const held = ({ density, pressure, velocity }) => [
    density,
    density * velocity,
    1.5 * pressure + (density * velocity ** 2) / 2,
  ];
  const flux = (side) =>
    held(side).map(
      (amount, index) =>
        amount * side.velocity + [0, side.pressure, side.pressure * side.velocity][index],
    );
  const [left, right] = states;
  return [0, 1, 2].map(
    (index) =>
      (held(left)[index] + held(right)[index]) / 2 + end * (flux(left)[index] - flux(right)[index]),
  );
}
