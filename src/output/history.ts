// The totals over the course of a run, at evenly spaced steps.
import { totalsOf } from '../engine/totals.js';
import type { FlowState } from '../state/flow-state.js';
import type { Moment } from './types.js';

const MOST_MOMENTS = 128;

export function momentOf(flow: FlowState): Moment {
  const { clock, kineticShare } = flow;
  return {
    step: clock.steps,
    time: clock.time,
    kineticShare,
    ...totalsOf(flow),
  };
}

/** When the list is full, every other entry goes, so that it never depends on how long the run will be. */
export function record(history: Moment[], flow: FlowState): void {
  const spacing = history.length > 1 ? history[1].step : 1;
  if (flow.clock.steps % spacing !== 0) return;
  history.push(momentOf(flow));
  if (history.length > MOST_MOMENTS)
    history.splice(0, Infinity, ...history.filter((_, index) => index % 2 === 0));
}
