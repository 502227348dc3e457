// Turns the values of a case into functions of place and time that check what they return.
import { compileFormula } from '../case/formula/compile.js';
import { parseFormula } from '../case/formula/parser.js';
import type { Condition, Point, State, Value, Vector } from '../case/types.js';
import type { Primitive } from '../gas/variables.js';
import type { Elementary } from '../math/elementary.js';
import { refuse } from '../messages/errors.js';
import { brief, describePlace, describeValue } from '../messages/phrases.js';

export type Field<Result = number> = (point: Point) => Result;

/** A point that notes whether anything asked it the time, which works for functions as for formulas. */
export class TimeAwarePoint implements Point {
  x = 0;
  y = 0;
  time = 0;
  wasAskedTime = false;

  get t(): number {
    this.wasAskedTime = true;
    return this.time;
  }
}

export function componentsOf(vector: Vector = 0): readonly [Value, Value] {
  return typeof vector === 'object' ? vector : [vector, 0];
}

// Past these, the higher moments overflow, or the temperature is lost in the rounding of the energy.
const LARGEST_SCALE = 1e50;
const MOST_THERMAL_SPEEDS = 1e6;

function isInScale(value: number): boolean {
  return value >= 1 / LARGEST_SCALE && value <= LARGEST_SCALE;
}

function faultOf({ density, ux, uy, temperature }: Primitive): string | undefined {
  if (!isInScale(density) || !isInScale(temperature))
    return `expected a density and RT from ${brief(1 / LARGEST_SCALE)} to ${LARGEST_SCALE}, got ${brief(density)} and ${brief(temperature)}`;
  const speed = Math.max(Math.abs(ux), Math.abs(uy)) / Math.sqrt(temperature);
  return speed > MOST_THERMAL_SPEEDS
    ? `expected a velocity of at most ${MOST_THERMAL_SPEEDS} thermal speeds, got ${brief(speed)}`
    : undefined;
}

export class FieldCompiler {
  constructor(
    private readonly math: Elementary,
    private readonly dimensions: number,
    private readonly gasConstant: number,
  ) {}

  /** A field that refuses any result that fails a test. */
  checked(
    key: string,
    value: Value | Condition,
    expected: string,
    test: (result: number) => boolean,
  ): Field {
    const evaluate: Field<unknown> =
      typeof value === 'string'
        ? compileFormula(parseFormula(value, ['x', 'y', 't']), this.math)
        : typeof value === 'function'
          ? value
          : () => value;
    return (point) => {
      const answer = evaluate(point);
      const result = typeof answer === 'boolean' ? Number(answer) : answer;
      if (typeof result === 'number' && test(result)) return result;
      refuse(key, `expected ${expected}, got ${describeValue(result)} at ${this.describe(point)}`);
    };
  }

  finite(key: string, value: Value): Field {
    return this.checked(key, value, 'a finite number', Number.isFinite);
  }

  positive(key: string, value: Value): Field {
    return this.checked(
      key,
      value,
      'a positive number',
      (result) => result > 0 && result < Infinity,
    );
  }

  condition(key: string, value: Condition): Field<boolean> {
    const field = this.checked(key, value, 'true or false', Number.isFinite);
    return (point) => field(point) !== 0;
  }

  /** Two of density, temperature and pressure give the third. */
  state(key: string, state: State): Field<Primitive> {
    const [ux, uy] = componentsOf(state.velocity).map((value) =>
      this.finite(`${key}.velocity`, value),
    );
    const given = (name: 'density' | 'temperature' | 'pressure'): Field | undefined =>
      state[name] === undefined ? undefined : this.positive(`${key}.${name}`, state[name]);
    const pressure = given('pressure') ?? (() => NaN);
    const degrees = given('temperature');
    const density: Field = given('density') ?? ((point) => pressure(point) / temperature(point));
    const temperature: Field = degrees
      ? (point) => this.gasConstant * degrees(point)
      : (point) => pressure(point) / density(point);
    return (point) => {
      const result = {
        density: density(point),
        ux: ux(point),
        uy: uy(point),
        temperature: temperature(point),
      };
      const fault = faultOf(result);
      return fault ? refuse(key, `${fault} at ${this.describe(point)}`) : result;
    };
  }

  private describe(point: Point): string {
    const place = describePlace(this.dimensions === 2 ? point : { x: point.x });
    return point.t > 0 ? `${place}, t = ${brief(point.t)}` : place;
  }
}
