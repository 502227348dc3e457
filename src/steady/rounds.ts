// A sweep of mapped cells among ranks. Their order is found as it goes, so each rank solves what it can, and
// then they all pass on the solutions at their borders. assembly/mapped/order.ts takes one such round.
import { type Front, Report, Task } from '../generated/layouts.js';
import type { Struct } from '../runtime/memory.js';
import type { WorkList } from '../runtime/work-list.js';
import { NO_ORDER } from '../state/failures.js';
import type { FlowState } from '../state/flow-state.js';
import { hostsOf } from '../state/guests.js';
import { ROUND_BUDGET, reportBytes } from '../state/ray-order.js';
import type { Job } from './correction.js';

type FrontState = Struct<typeof Front>;

function headerOf(report: Uint8Array, field: 'cell' | 'group' | 'turn'): number {
  return new DataView(report.buffer, report.byteOffset).getInt32(Report.fields[field].offset, true);
}

/** The reports that have come for sectors which this rank has not finished. */
class Post {
  /** [group][turn] */
  private readonly waiting: (Uint8Array[] | undefined)[][];
  private readonly memory: Uint8Array;
  private readonly bytes: number;

  constructor(
    private readonly flow: FlowState,
    private readonly fronts: readonly FrontState[],
    private readonly owners: Int32Array,
    private readonly neighbours: readonly number[],
  ) {
    this.waiting = fronts.map(() => []);
    this.memory = new Uint8Array(flow.storage.plan.view.buffer);
    this.bytes = reportBytes(flow.problem.mesh);
  }

  deliver(front: FrontState): void {
    const reports = this.waiting[front.group][front.turn]?.splice(0, ROUND_BUDGET) ?? [];
    for (const [index, report] of reports.entries())
      this.memory.set(report, front.inbox + index * this.bytes);
    front.inboxCount = reports.length;
    front.outboxCount = 0;
  }

  exchange(): void {
    const { flow, neighbours, bytes } = this;
    const leaving = neighbours.map((): Uint8Array[] => []);
    for (const { outbox, outboxCount } of this.fronts) {
      for (let at = outbox; at < outbox + outboxCount * bytes; at += bytes) {
        const report = this.memory.subarray(at, at + bytes);
        for (const host of hostsOf(flow.problem.mesh, this.owners, headerOf(report, 'cell')))
          leaving[neighbours.indexOf(host)].push(report);
      }
    }
    const counts = neighbours.map((rank) => ({ rank, data: new Int32Array(1) }));
    flow.ranks.exchange(
      neighbours.map((rank, index) => ({ rank, data: Int32Array.of(leaving[index].length) })),
      counts,
    );
    const coming = counts.map(({ rank, data: [count] }) => ({
      rank,
      data: new Uint8Array(count * bytes),
    }));
    const sends = leaving.map((reports, index) => {
      const data = new Uint8Array(reports.length * bytes);
      for (const [place, report] of reports.entries()) data.set(report, place * bytes);
      return { rank: neighbours[index], data };
    });
    flow.ranks.exchange(sends, coming);
    for (const { data } of coming) {
      for (let at = 0; at < data.length; at += bytes) {
        const report = data.subarray(at, at + bytes);
        (this.waiting[headerOf(report, 'group')][headerOf(report, 'turn')] ??= []).push(report);
      }
    }
  }
}

const [FINISHED, WAITING, MOVING] = [0, 1, 2];

export function* sweepInRounds(
  flow: FlowState,
  fronts: readonly FrontState[],
  groups: WorkList,
  guests: readonly number[],
): Generator<Job> {
  const {
    ranks,
    part: { owners = new Int32Array(0) },
  } = flow;
  const post = new Post(flow, fronts, owners, [...new Set(guests.map((cell) => owners[cell]))]);
  // A rank that has failed would leave the others halfway through a sector.
  flow.agree();
  for (const front of fronts)
    Object.assign(front, { turn: 0, unfinished: 0, isFinished: 0, isAlone: 0 });
  for (;;) {
    const turns = fronts.map(({ turn }) => turn);
    for (const front of fronts) {
      front.budget = ROUND_BUDGET;
      post.deliver(front);
    }
    yield [Task.Sweep, groups];
    const progress = Float64Array.from(fronts, ({ isFinished, budget, turn, inboxCount }, group) =>
      isFinished
        ? FINISHED
        : budget < ROUND_BUDGET || turn > turns[group] || inboxCount > 0
          ? MOVING
          : WAITING,
    );
    ranks.reduceEach(progress, 'largest');
    if (progress.every((each) => each === FINISHED)) return;
    for (const [group, front] of fronts.entries()) {
      if (progress[group] === WAITING && front.isAlone) {
        flow.agree();
        throw flow.error(NO_ORDER);
      }
      front.isAlone = Number(progress[group] === WAITING);
    }
    post.exchange();
  }
}
