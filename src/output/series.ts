// Loads, flows across sections and probes against time.
import { isImplicit } from '../case/defaults.js';
import type { SavedRun } from '../checkpoint/schema.js';
import { InstrumentObserver, type Observation } from '../engine/observe.js';
import type { Problem } from '../problem/problem.js';
import type { Subdomain } from '../ranks/subdomain.js';
import type { FlowState } from '../state/flow-state.js';
import { mapColumns, type Readings } from './columns.js';
import { faceLoads, summariseLoads } from './loads.js';
import { sampleCell } from './sample.js';
import { sectionFlows } from './sections.js';

// When there are more rows, every other one goes, so that they never depend on how long the run will be.
const MOST_ROWS = 2000;
// Sound takes more explicit steps than this to cross a cell. Only a case that asks for instruments pays for more rows.
const LEAST_SPACING_OF_LOADS = 8;

export function readingsOf(
  problem: Problem,
  observation: Observation,
  faces = faceLoads(problem, observation),
): Readings {
  return {
    boundaries: summariseLoads(problem, faces),
    sections: sectionFlows(problem, observation),
    probes: Object.fromEntries(
      problem.probes.map(({ name, cell, weights }) => [
        name,
        sampleCell(problem.gas, observation, cell, weights),
      ]),
    ),
  };
}

/** Only the first rank holds any. */
export class Recorder {
  /** [row]: the step, or 0 if it is never thinned out; the time; and the columns. Results share this list, so it may only grow or be replaced. */
  rows: Float64Array[] = [];
  private observer: InstrumentObserver | undefined;

  private static spacingAt({ problem: { settings, probes, sections }, clock }: FlowState): number {
    let spacing =
      isImplicit(settings) || probes.length + sections.length > 0 ? 1 : LEAST_SPACING_OF_LOADS;
    while (clock.steps > MOST_ROWS * spacing) spacing *= 2;
    return spacing;
  }

  /** At the start and after each step. All ranks take part. */
  record(flow: Subdomain, isOutputTime: boolean): void {
    const { problem, clock } = flow;
    const spacing = Recorder.spacingAt(flow);
    if (problem.settings.steady || (clock.steps % spacing !== 0 && !isOutputTime)) return;
    const observation = (this.observer ??= new InstrumentObserver(problem)).observe(flow);
    if (!observation) return;
    const row = [isOutputTime ? 0 : clock.steps, clock.time];
    mapColumns(readingsOf(problem, observation), (value) => row.push(value));
    if (clock.steps === (MOST_ROWS / 2 + 1) * spacing)
      this.rows = this.rows.filter(([step]) => step % spacing === 0);
    this.rows.push(Float64Array.from(row));
  }

  save(): SavedRun['series'] {
    return {
      values: Float64Array.from(this.rows.flatMap((row) => [...row])),
      count: this.rows.length,
    };
  }

  resume({ values, count }: SavedRun['series'] = { values: new Float64Array(0), count: 0 }): void {
    const length = values.length / count;
    this.rows = Array.from({ length: count }, (_, row) =>
      values.slice(row * length, (row + 1) * length),
    );
  }
}
