// A sector is up to 64 velocities of neighbouring directions, which are swept through the mesh together.
// A set of them is a mask with one bit each.
import { PAIR_BYTES, dot, first, second } from '../math/pair';
import { AngleLevel } from '../round/rings';
import { Span } from '../span';

export const SECTOR_SIZE = 64;
/** Of a node's values in a sector. */
export const SECTOR_BYTES: usize = <usize>SECTOR_SIZE * PAIR_BYTES;

/** One velocity. The first six are read in pairs. */
@unmanaged
export class Ray {
  vx: f64;
  vy: f64;
  squareX: f64;
  squareY: f64;
  /** v |v|² */
  cubeX: f64;
  cubeY: f64;
  /** In bytes: within a distribution, and of its two factors within a target. */
  offset: usize;
  factorX: usize;
  factorY: usize;
  padding: usize;
}

export const RAY_BYTES: usize = offsetof<Ray>();

/** What a rank tells another of a cell on their border. The cell's solution follows it. */
@unmanaged
export class Report {
  solved: u64;
  cell: i32;
  group: i32;
  turn: i32;
  /** Up to a whole count of SIMD pairs. */
  spare: i32;
  padding: f64;
}

export const REPORT_HEADER_BYTES: usize = offsetof<Report>();

/** The sweep of one group of velocities, sector by sector. */
@unmanaged
export class Front {
  rays: usize;
  count: i32;
  group: i32;
  /** The count of sectors that are done, over all layers and levels. */
  turn: i32;
  /** 1 after the last. */
  isFinished: i32;
  /** The cells that this sector has yet to finish. */
  unfinished: i32;
  layer: i32;
  /** On rings: the level, and the place of the sector's first ray within that. */
  level: AngleLevel;
  first: i32;
  /** [cell]: the velocities that it has solved. */
  solved: Span<u64>;
  /** [cell][side]: those for which it waits on that neighbour. */
  needs: Span<u64>;
  /** [cell]: its solution, [node][velocity], while a neighbour may need that; or else 0. */
  solutions: Span<usize>;
  /** The room for solutions that is not in use. */
  spare: Span<usize>;
  spareCount: i32;
  /** [priority][gas cell]: three rings of cells that can go on. [cell]: a bit for each ring that holds it. */
  queues: Span<i32>;
  queued: Span<i32>;
  /** [priority] */
  heads: Span<i32>;
  lengths: Span<i32>;
  cells: i32;

  /** Among ranks the sweep goes bit by bit. This is how many more solves the present task may take. */
  budget: i32;
  /** 1 if a cell may go ahead of an unfinished neighbour, because no report is worth waiting for. */
  takesPartial: i32;
  /** The `Report`s that a task is given, and those that it leaves. */
  inbox: usize;
  inboxCount: i32;
  outbox: usize;
  outboxCount: i32;

  @inline
  get all(): u64 {
    return ~(<u64>0) >> (<u64>(SECTOR_SIZE - this.count));
  }

  @inline
  velocity(index: i32): v128 {
    return v128.load(this.rays + <usize>index * RAY_BYTES);
  }

  /** The velocities that enter through a face. They are in order of angle, so the sign changes at most once. */
  entering(outwards: v128): u64 {
    // The cells on its two sides must get opposite answers, also for a velocity along it.
    const isTurned = first(outwards) < 0 || (first(outwards) == 0 && second(outwards) < 0);
    const normal = isTurned ? f64x2.neg(outwards) : outwards;
    const isFirstIn = dot(this.velocity(0), normal) < 0;
    let same = this.all;
    if (dot(this.velocity(this.count - 1), normal) < 0 != isFirstIn) {
      let high = this.count - 1;
      for (let low = 0; high - low > 1;) {
        const middle = (low + high) >> 1;
        if (dot(this.velocity(middle), normal) < 0 == isFirstIn) low = middle;
        else high = middle;
      }
      same = ((<u64>1) << (<u64>high)) - 1;
    }
    return isFirstIn != isTurned ? same : this.all & ~same;
  }
}
