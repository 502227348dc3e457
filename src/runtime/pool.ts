/** Equal blocks of memory. It reuses the last one given back, which is likeliest to be in cache. */
export class Pool {
  private readonly free: number[] = [];
  private used = 0;

  constructor(
    private readonly address: number,
    readonly blockBytes: number,
    readonly capacity: number,
  ) {}

  /** An address, or 0 if none is left. */
  take(): number {
    return (
      this.free.pop() ??
      (this.used < this.capacity ? this.address + this.blockBytes * this.used++ : 0)
    );
  }

  give(address: number): void {
    this.free.push(address);
  }

  /** Takes back every block. */
  reset(): void {
    this.free.length = this.used = 0;
  }
}
