// The velocities of a sector that one mapped cell solves together.
import { PAIR_BYTES } from '../math/pair';
import { Span } from '../span';
import { RAY_BYTES, Front } from './sector';

/** Some velocities in a row of the sector, in one cell. It lies in the workspace. */
@unmanaged
export class Run {
  cell: i32;
  first: i32;
  rays: usize;
  end: usize;
  /** Of the first node and velocity. Sources are gathered here, and the solution takes their place. */
  values: usize;

  @inline
  select(front: Front, from: i32, to: i32): void {
    this.first = from;
    this.rays = front.rays + <usize>from * RAY_BYTES;
    this.end = front.rays + <usize>to * RAY_BYTES;
    this.values = front.solutions[this.cell] + <usize>from * PAIR_BYTES;
  }

  /** [axis][line][k][l]: the entries of X and Y. */
  @inline
  get entries(): Span<v128> {
    return changetype<Span<v128>>(changetype<usize>(this) + 32);
  }
}
