// One row of the validation's table.

const show = (value) => String(Number(value.toPrecision(Math.abs(value) < 0.01 ? 3 : 5)));

export function atMost(name, measured, limit) {
  return { name, measured: show(measured), expected: `≤ ${limit}`, passed: measured <= limit };
}

export function atLeast(name, measured, limit) {
  return { name, measured: show(measured), expected: `≥ ${limit}`, passed: measured >= limit };
}

/** Within a share of the expected value. */
export function near(name, measured, expected, share) {
  const miss = measured / expected - 1;
  return {
    name,
    measured: `${show(measured)} (${(100 * miss).toFixed(3)}%)`,
    expected: `${show(expected)} ± ${show(100 * share)}%`,
    passed: Math.abs(miss) <= share,
  };
}
