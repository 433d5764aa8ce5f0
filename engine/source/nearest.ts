// Finds the name that a misspelt one was probably meant to be.

/** The first of the candidates that are closest to the name, if any is close enough to be a slip. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  const plain = (text: string): string => text.toLowerCase().replaceAll('-', '_');
  const wanted = plain(name);
  let best: string | undefined;
  let bestDistance = Math.min(2, Math.floor(name.length / 3)) + 1;
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) >= bestDistance) continue;
    const distance = editDistance(wanted, plain(candidate), bestDistance);
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best;
}

/** Swapping two neighbours counts as one edit. It gives up once the distance cannot be below `bound`. */
function editDistance(a: string, b: string, bound: number): number {
  let older: number[] = [];
  let previous = [0];
  while (previous.length <= b.length) previous.push(previous.length);
  for (let row = 1; row <= a.length; row++) {
    const current = [row];
    let least = row;
    for (let column = 1; column <= b.length; column++) {
      const replace = previous[column - 1] + (a[row - 1] === b[column - 1] ? 0 : 1);
      const swapped = row > 1 && column > 1 && a[row - 1] === b[column - 2] && a[row - 2] === b[column - 1];
      current[column] = Math.min(
        replace,
        previous[column] + 1,
        current[column - 1] + 1,
        swapped ? older[column - 2] + 1 : Infinity,
      );
      least = Math.min(least, current[column]);
    }
    if (least >= bound) return bound;
    [older, previous] = [previous, current];
  }
  return previous[b.length];
}
