// Pending sleeps in a binary heap, earliest first. They are found by reading the clock, so they need no event loop.

interface Timer {
  readonly id: number;
  readonly deadline: number;
  /** Breaks ties in the order of starting. */
  readonly sequence: number;
}

const precedes = (a: Timer, b: Timer): boolean => (a.deadline - b.deadline || a.sequence - b.sequence) < 0;

export class Timers {
  private heap: Timer[] = [];
  /** A cancelled timer leaves this map at once and the heap later. */
  private readonly live = new Map<number, Timer>();
  private started = 0;

  /** Infinity when there is no timer. */
  get nextDeadline(): number {
    while (this.heap.length > 0 && !this.isLive(this.heap[0])) this.removeFirst();
    return this.heap[0]?.deadline ?? Infinity;
  }

  add(id: number, deadline: number): void {
    const timer = { id, deadline, sequence: this.started++ };
    this.live.set(id, timer);
    let at = this.heap.length;
    while (at > 0 && precedes(timer, this.heap[(at - 1) >> 1])) {
      this.heap[at] = this.heap[(at - 1) >> 1];
      at = (at - 1) >> 1;
    }
    this.heap[at] = timer;
  }

  cancel(id: number): void {
    if (!this.live.delete(id) || this.heap.length < 2 * this.live.size + 64) return;
    // Long timeouts that are nearly always cancelled would pile up. A sorted array is a heap.
    this.heap = [...this.live.values()].sort((a, b) => (precedes(a, b) ? -1 : 1));
  }

  /** Removes the timers that are due and gives their ids in order. */
  takeDue(now: number): number[] {
    const due: number[] = [];
    while (this.nextDeadline <= now) {
      due.push(this.heap[0].id);
      this.live.delete(this.heap[0].id);
    }
    return due;
  }

  private isLive(timer: Timer): boolean {
    return this.live.get(timer.id) === timer;
  }

  private removeFirst(): void {
    const { heap } = this;
    const last = heap.pop() as Timer;
    if (heap.length === 0) return;
    let at = 0;
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && precedes(heap[child + 1], heap[child])) child++;
      if (!precedes(heap[child], last)) break;
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = last;
  }
}
