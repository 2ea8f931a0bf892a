/** Text laid out for a terminal. */

export interface Column {
  readonly heading: string;
  readonly cells: readonly string[];
  /** Set if it is aligned on the right. */
  readonly numeric?: boolean;
}

export function formatColumns(columns: readonly Column[]): string {
  const padded = columns.map(({ heading, cells, numeric }) => {
    const width = cells.reduce((widest, cell) => Math.max(widest, cell.length), heading.length);
    return [heading, ...cells].map((cell) => (numeric ? cell.padStart(width) : cell.padEnd(width)));
  });
  const lineAt = (at: number): string => padded.map((cells) => cells[at]).join("  ");
  return padded[0].map((_, at) => lineAt(at).trimEnd()).join("\n");
}

/** One line for each name and its text, with the texts aligned. */
export function formatPairs(pairs: readonly (readonly [name: string, text: string])[]): string {
  const width = Math.max(0, ...pairs.map(([name]) => name.length));
  return pairs.map(([name, text]) => `${name.padEnd(width)}  ${text}`).join("\n");
}

/** Breaks prose at spaces, into lines of at most `width` characters. A number stays with its unit. */
export function wrap(prose: string, width: number): string {
  const lines: string[] = [];
  for (const word of prose.split(/ (?!dB|bit\/s)/)) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + 1 + word.length <= width) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines.join("\n");
}
