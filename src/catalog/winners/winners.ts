import { type PackedSize, type PackedWinners, unpackChannel } from "./packing.ts";
import { type Finalist, type LinkCell, linkSizeKey, type TabledChannel, type WinnerRow } from "./schema.ts";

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

/** A table version's winners by simulation. A request needs few channels, so each channel is unpacked when first asked for. */
export class Winners {
  readonly channels: readonly TabledChannel[];
  private readonly packed: PackedWinners;
  private readonly unpacked = new Map<string, ReadonlyMap<number, WinnerRow>>();
  private knownSizes:
    | { readonly list: readonly PackedSize[]; readonly places: ReadonlyMap<string, number> }
    | undefined;

  constructor(packed: PackedWinners) {
    this.packed = packed;
    this.channels = packed.channels.map(({ blocks, rx }) => ({ blocks, rx }));
  }

  /** Every size of link. Each has a row on all the usual channels. */
  get sizes(): readonly PackedSize[] {
    return this.readSizes().list;
  }

  all(): WinnerRow[] {
    return this.channels.flatMap((channel) => this.on(channel));
  }

  on(channel: TabledChannel): WinnerRow[] {
    return [...this.rowsOf(channel).values()];
  }

  find(cell: LinkCell): WinnerRow | undefined {
    const place = this.readSizes().places.get(linkSizeKey(cell));
    return place === undefined ? undefined : this.rowsOf(cell).get(place);
  }

  private readSizes(): NonNullable<typeof this.knownSizes> {
    if (!this.knownSizes) {
      const list: PackedSize[] = JSON.parse(this.packed.sizes);
      this.knownSizes = { list, places: new Map(list.map((size, place) => [linkSizeKey(size), place])) };
    }
    return this.knownSizes;
  }

  private rowsOf(channel: TabledChannel): ReadonlyMap<number, WinnerRow> {
    const key = channelKey(channel);
    const known = this.unpacked.get(key);
    if (known) return known;
    const packed = this.packed.channels.find((other) => channelKey(other) === key);
    if (!packed) return new Map();
    const rows = unpackChannel(packed, this.sizes);
    this.unpacked.set(key, rows);
    return rows;
  }
}
