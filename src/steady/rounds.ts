// A sweep of mapped cells among ranks. Their order is found as it goes, so each rank solves what it can, and
// then they all pass on the solutions at their borders. The results do not depend on that order,
// so a round lasts a set time, and no rank waits long for another.
import { type Front, Report, Task } from '../generated/layouts.js';
import type { Struct } from '../runtime/memory.js';
import type { WorkList } from '../runtime/work-list.js';
import { NO_ORDER } from '../state/failures.js';
import type { FlowState } from '../state/flow-state.js';
import { hostsOf } from '../state/guests.js';
import { TASK_BUDGET, reportBytes } from '../state/ray-order.js';
import type { Job } from './correction.js';

// After a rank has run out of work, the next round is one task: directions along a jagged border cross it many times.
const ROUND_MILLISECONDS = 2;

type FrontState = Struct<typeof Front>;

function headerOf(report: Uint8Array, field: 'cell' | 'group' | 'turn'): number {
  return new DataView(report.buffer, report.byteOffset).getInt32(Report.fields[field].offset, true);
}

/** The reports that have come for sectors which this rank has not finished. */
class Post {
  /** [group][turn] */
  private readonly waiting: (Uint8Array[] | undefined)[][];
  /** [neighbour] */
  private readonly leaving: Uint8Array[][];
  private readonly memory: Uint8Array;
  private readonly bytes: number;

  constructor(
    private readonly flow: FlowState,
    groups: number,
    private readonly owners: Int32Array,
    private readonly neighbours: readonly number[],
  ) {
    this.waiting = Array.from({ length: groups }, () => []);
    this.leaving = neighbours.map(() => []);
    this.memory = new Uint8Array(flow.storage.plan.view.buffer);
    this.bytes = reportBytes(flow.problem.mesh);
  }

  deliver(front: FrontState): void {
    const reports = this.waiting[front.group][front.turn]?.splice(0, TASK_BUDGET) ?? [];
    for (const [index, report] of reports.entries())
      this.memory.set(report, front.inbox + index * this.bytes);
    front.inboxCount = reports.length;
    front.outboxCount = 0;
  }

  collect({ outbox, outboxCount }: FrontState): void {
    for (let at = outbox; at < outbox + outboxCount * this.bytes; at += this.bytes) {
      const report = this.memory.slice(at, at + this.bytes);
      for (const host of hostsOf(this.flow.problem.mesh, this.owners, headerOf(report, 'cell')))
        this.leaving[this.neighbours.indexOf(host)].push(report);
    }
  }

  exchange(): void {
    const { flow, neighbours, bytes } = this;
    const leaving = this.leaving.map((reports) => reports.splice(0));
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

/** Gives the progress of each group, and then 1 if it ran out of work. */
function* takeRound(
  post: Post,
  fronts: readonly FrontState[],
  groups: WorkList,
  milliseconds: number,
): Generator<Job, Float64Array> {
  const progress = new Float64Array(fronts.length).fill(WAITING);
  const end = performance.now() + milliseconds;
  let isMoving;
  do {
    const turns = fronts.map(({ turn }) => turn);
    for (const front of fronts) {
      front.budget = TASK_BUDGET;
      post.deliver(front);
    }
    yield [Task.Sweep, groups];
    isMoving = false;
    for (const [group, front] of fronts.entries()) {
      post.collect(front);
      if (front.budget < TASK_BUDGET || front.turn > turns[group] || front.inboxCount > 0)
        [isMoving, progress[group]] = [true, MOVING];
      else if (front.isFinished && progress[group] === WAITING) progress[group] = FINISHED;
    }
  } while (isMoving && performance.now() < end);
  return Float64Array.of(...progress, Number(fronts.every(({ budget }) => budget > 0)));
}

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
  const post = new Post(flow, fronts.length, owners, [
    ...new Set(guests.map((cell) => owners[cell])),
  ]);
  // A rank that has failed would leave the others halfway through a sector.
  flow.agree();
  for (const front of fronts)
    Object.assign(front, { turn: 0, unfinished: 0, isFinished: 0, takesPartial: 0 });
  for (let isAnyIdle = false; ;) {
    const progress: Float64Array = yield* takeRound(
      post,
      fronts,
      groups,
      isAnyIdle ? 0 : ROUND_MILLISECONDS,
    );
    ranks.reduceEach(progress, 'largest');
    isAnyIdle = progress[fronts.length] > 0;
    if (fronts.every(({ group }) => progress[group] === FINISHED)) {
      flow.agree();
      return;
    }
    for (const [group, front] of fronts.entries()) {
      if (progress[group] === WAITING && front.takesPartial) {
        flow.agree();
        throw flow.error(NO_ORDER);
      }
      front.takesPartial = Number(progress[group] === WAITING);
    }
    post.exchange();
  }
}
