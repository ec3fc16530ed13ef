/** Users' text for a message: in quotes, and cut short if it is huge. */
export function quoted(text: string): string {
  return `'${text.length > 100 ? `${text.slice(0, 100)}…` : text}'`;
}

/** What a sticky pattern matches at `offset`. Its `lastIndex` is then the end of the match. */
export function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}
