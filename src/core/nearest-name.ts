function editDistance(from: string[], to: string[]): number {
  let row = [...to, ""].map((_, index) => index);
  for (const letter of from) {
    const next = [row[0]! + 1];
    to.forEach((other, j) => next.push(Math.min(next[j]! + 1, row[j + 1]! + 1, row[j]! + (letter === other ? 0 : 1))));
    row = next;
  }
  return row.at(-1)!;
}

/** A hint to append to a message, naming the candidate that is nearest to `name`; empty if there is none. */
export function suggestNearest(name: string, candidates: Iterable<string>): string {
  // Only the start of a name is compared, so that a huge one cannot make an error slow.
  const comparable = (text: string): string[] => [...text.slice(0, 64).toLowerCase()];
  let hint = "";
  let best = Infinity;
  for (const candidate of candidates) {
    const distance = editDistance(comparable(name), comparable(candidate));
    if (distance < best) [best, hint] = [distance, `; did you mean '${candidate}'?`];
  }
  return hint;
}
