import { type Finalist, type LinkCell, linkCellKey, type TabledChannel, type WinnerRow } from "./schema.ts";

/** A row, and the one of its codes that wins at a target. */
export interface Winner {
  readonly row: WinnerRow;
  readonly code: Finalist;
  readonly requiredEbN0: Finalist["requiredEbN0"][number];
}

/** `target` is a place in TABLED_TARGETS. */
export function winnerOf(row: WinnerRow, target: number): Winner {
  const code = row.codes[row.winners[target]];
  return { row, code, requiredEbN0: code.requiredEbN0[target] };
}

export function channelKey({ blocks, rx }: TabledChannel): string {
  return `${blocks} ${rx}`;
}

/** A table version's winners by simulation. A request needs few channels, so each channel's rows are parsed when first asked for. */
export class Winners {
  /** By channel: its rows as JSON, with commas between them. */
  private readonly texts: Readonly<Record<string, string>>;
  private readonly parsed = new Map<string, ReadonlyMap<string, WinnerRow>>();

  constructor(texts: Readonly<Record<string, string>>) {
    this.texts = texts;
  }

  /** All rows, as the text of a JSON array. */
  get text(): string {
    return `[${Object.values(this.texts).join()}]`;
  }

  on(channel: TabledChannel): WinnerRow[] {
    return [...this.rowsOf(channel).values()];
  }

  find(cell: LinkCell): WinnerRow | undefined {
    return this.rowsOf(cell).get(linkCellKey(cell));
  }

  private rowsOf(channel: TabledChannel): ReadonlyMap<string, WinnerRow> {
    const key = channelKey(channel);
    if (!Object.hasOwn(this.texts, key)) return new Map();
    let rows = this.parsed.get(key);
    if (!rows) {
      const listed: WinnerRow[] = JSON.parse(`[${this.texts[key]}]`);
      rows = new Map(listed.map((row) => [linkCellKey(row), row]));
      this.parsed.set(key, rows);
    }
    return rows;
  }
}
