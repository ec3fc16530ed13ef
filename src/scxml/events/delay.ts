/** The milliseconds in a delay such as `1.5s`: 0 if it is empty, and undefined if it is no time. */
export function readDelay(text: string): number | undefined {
  if (!text) return 0;
  const parts = /^\s*(\d+\.?\d*|\.\d+)(m?)s\s*$/.exec(text);
  return parts ? Math.round(Number(parts[1]) * (parts[2] ? 1 : 1000)) : undefined;
}

/** Like {@link readDelay}, but it throws for what is no time. */
export function parseDelay(text: string): number {
  const milliseconds = readDelay(text);
  if (milliseconds === undefined) throw new SyntaxError(`the delay '${text}' is not a time such as '500ms' or '1.5s'`);
  return milliseconds;
}
