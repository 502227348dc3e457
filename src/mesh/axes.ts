// Settings that may differ between x and y.

export const AXIS_NAMES = ['x', 'y'] as const;

/** One setting for both axes, or `[x, y]`. */
export type PerAxis<Setting = number> = Setting | readonly [Setting, Setting];

export function bothAxes<Setting extends number | string>(
  setting: PerAxis<Setting>,
): readonly [Setting, Setting] {
  return typeof setting === 'object' ? setting : [setting, setting];
}
