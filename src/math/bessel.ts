// Bessel functions of the first kind, by arithmetic alone.

/** J₀(x) and J₁(x), for x ≥ 0, by Miller's backward recurrence. */
export function bessel(x: number): [number, number] {
  if (x < 1e-4) return [1 - (x * x) / 4, (x / 2) * (1 - (x * x) / 8)];
  let [above, value, sum] = [0, 1e-200, 0];
  for (let order = 2 * Math.ceil(x / 2 + 3 * Math.sqrt(x) + 6); order > 0; order--) {
    if (order % 2 === 0) sum += 2 * value;
    [above, value] = [value, ((2 * order) / x) * value - above];
  }
  return [value / (sum + value), above / (sum + value)];
}

/** The first zeros of J₀, by Newton's method. */
export function besselZeros(count: number): number[] {
  return Array.from({ length: count }, (_, index) => {
    let x = Math.PI * (index + 0.75);
    for (let iteration = 0; iteration < 5; iteration++) {
      const [value, descent] = bessel(x);
      x += value / descent;
    }
    return x;
  });
}
