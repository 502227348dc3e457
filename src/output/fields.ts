// Which fields a result has.
import type { Molecules } from '../gas/variables.js';
import { FIELD_NAMES, MOLECULAR_FIELD_NAMES, type AnyFieldName, type ByField } from './types.js';

/** In the order of every output. */
export function fieldNamesOf({ internalDegrees }: Partial<Molecules>): readonly AnyFieldName[] {
  return internalDegrees ? [...FIELD_NAMES, ...MOLECULAR_FIELD_NAMES] : FIELD_NAMES;
}

export function mapFields<Value>(
  gas: Partial<Molecules>,
  valueOf: (name: AnyFieldName) => Value,
): ByField<Value> {
  return Object.fromEntries(
    fieldNamesOf(gas).map((name) => [name, valueOf(name)]),
  ) as ByField<Value>;
}

export function fieldOf<Value>(fields: ByField<Value>, name: AnyFieldName): Value {
  const field = fields[name];
  if (field === undefined)
    throw new RangeError(`only a gas with internal degrees of freedom has ${name}`);
  return field;
}
