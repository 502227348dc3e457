/** An unchecked array in memory that the host laid out. */
@unmanaged
export class Span<T> {
  [key: number]: T;

  @inline
  @operator('[]')
  get(index: i32): T {
    return load<T>(this.address(index));
  }

  @inline
  @operator('[]=')
  set(index: i32, value: T): void {
    store<T>(this.address(index), value);
  }

  @inline
  address(index: i32): usize {
    return changetype<usize>(this) + <usize>index * sizeof<T>();
  }

  @inline
  from(index: i32): Span<T> {
    return changetype<Span<T>>(this.address(index));
  }

  /** A double in both lanes. */
  @inline
  splat(index: i32): v128 {
    return v128.load64_splat(this.address(index));
  }
}
