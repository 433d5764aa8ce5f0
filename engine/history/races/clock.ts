// A vector clock. Its times lie in chunks that never change and that clocks share, so ten thousand threads do not need
// ten thousand times each.

const CHUNK_BITS = 5;
const IN_CHUNK = 2 ** CHUNK_BITS - 1;

type Chunk = readonly number[];

function covers(one: Chunk, other: Chunk): boolean {
  if (one.length < other.length) return false;
  for (let index = 0; index < other.length; index++) if (other[index] > one[index]) return false;
  return true;
}

function merged(one: Chunk, other: Chunk): Chunk {
  if (covers(other, one)) return other;
  if (covers(one, other)) return one;
  const [longer, shorter] = one.length > other.length ? [one, other] : [other, one];
  const times = longer.slice();
  for (let index = 0; index < shorter.length; index++) if (shorter[index] > times[index]) times[index] = shorter[index];
  return times;
}

const NO_TIMES: Chunk = [];

/** By the number of a thread, the latest of its times that is known to have come before. */
export class Clock {
  constructor(private readonly chunks: Chunk[] = []) {}

  at(thread: number): number {
    const place = thread >> CHUNK_BITS;
    const chunk = place < this.chunks.length ? this.chunks[place] : NO_TIMES;
    return (thread & IN_CHUNK) < chunk.length ? chunk[thread & IN_CHUNK] : 0;
  }

  set(thread: number, time: number): void {
    const { chunks } = this;
    const [place, index] = [thread >> CHUNK_BITS, thread & IN_CHUNK];
    while (chunks.length <= place) chunks.push(NO_TIMES);
    const times = chunks[place].slice();
    while (times.length < index) times.push(0);
    times[index] = time;
    chunks[place] = times;
  }

  join(other: Clock | undefined): void {
    if (other === undefined) return;
    const [ours, theirs] = [this.chunks, other.chunks];
    for (let place = 0; place < theirs.length; place++) {
      if (place === ours.length) ours.push(theirs[place]);
      else if (ours[place] !== theirs[place]) ours[place] = merged(ours[place], theirs[place]);
    }
  }

  copy(): Clock {
    return new Clock(this.chunks.slice());
  }
}
