/**
 * The winners as a deployment carries them. A Worker reads all its source at every start, and in this form the rows take a
 * quarter of their file's size: each size of link is stated once, and figures are whole thousandths of a decibel.
 */
import { listOf } from "../../numerics/lists.ts";
import type { Finalist, LinkSize, TabledChannel, WinnerRow } from "./schema.ts";

export type PackedSize = LinkSize & Pick<WinnerRow, "rate" | "frameLength">;

/** Both are JSON, since text is quicker to load than a script's objects, and only what is asked for is parsed. */
export interface PackedWinners {
  readonly sizes: string;
  readonly channels: readonly (TabledChannel & { readonly rows: string })[];
}

/** For each target the value and the two arms of its interval; then the figures of merit, if there are any. */
type PackedFigures = number[];
type PackedCode = [
  code: string | Pick<Finalist, "generators" | "constraintLengths" | "coefficients">,
  ...PackedFigures,
];
/** `byBound` is −1 where there is none. */
type PackedRow = [
  size: number,
  outages: [number, number],
  winners: [number, number],
  byBound: number,
  ...PackedCode[],
];

function packCode({ requiredEbN0, merit, ...code }: Finalist): PackedCode {
  const figures = requiredEbN0.flatMap(({ value, interval: [low, high] }) =>
    [value, value - low, high - value].map((decibels) => Math.round(1000 * decibels)),
  );
  const merits = merit
    ? [merit.freeDistance, merit.transmitDiversity, merit.performanceFactor ?? 0, merit.deltaH]
    : [];
  return [code.generators && !code.constraintLengths ? code.generators : code, ...figures, ...merits];
}

function unpackCode([code, ...figures]: PackedCode): Finalist {
  const [common, rare] = listOf(2, (target): Finalist["requiredEbN0"][number] => {
    const [value, below, above] = figures.slice(3 * target);
    return { value: value / 1000, interval: [(value - below) / 1000, (value + above) / 1000] };
  });
  const [freeDistance, transmitDiversity, factor, deltaH] = figures.slice(6);
  const merit = deltaH
    ? { freeDistance, transmitDiversity, performanceFactor: factor || null, deltaH }
    : undefined;
  const requiredEbN0: Finalist["requiredEbN0"] = [common, rare];
  return typeof code === "string"
    ? { generators: code, requiredEbN0, merit }
    : { ...code, requiredEbN0, merit };
}

export function packWinners(rows: readonly WinnerRow[]): PackedWinners {
  const sizes = new Map<string, number>();
  const channels = new Map<string, TabledChannel & { rows: PackedRow[] }>();
  for (const { blocks, rx, outageEbN0, winners, byBound = -1, codes, ...size } of rows) {
    const [sizeText, key] = [JSON.stringify(size), `${blocks} ${rx}`];
    if (!sizes.has(sizeText)) sizes.set(sizeText, sizes.size);
    if (!channels.has(key)) channels.set(key, { blocks, rx, rows: [] });
    channels
      .get(key)
      ?.rows.push([sizes.get(sizeText) as number, outageEbN0, winners, byBound, ...codes.map(packCode)]);
  }
  return {
    sizes: `[${[...sizes.keys()].join()}]`,
    channels: [...channels.values()].map((channel) => ({ ...channel, rows: JSON.stringify(channel.rows) })),
  };
}

/** One channel's rows, by the place of their size. */
export function unpackChannel(
  { blocks, rx, rows }: PackedWinners["channels"][number],
  sizes: readonly PackedSize[],
): Map<number, WinnerRow> {
  const unpacked = new Map<number, WinnerRow>();
  for (const [place, outageEbN0, winners, bound, ...packed] of JSON.parse(rows) as PackedRow[]) {
    const { tx, scheme, modulation, k, outputs, puncture, states, rate, frameLength } = sizes[place];
    const [byBound, codes] = [bound < 0 ? undefined : bound, packed.map(unpackCode)];
    unpacked.set(place, {
      blocks,
      rx,
      tx,
      scheme,
      modulation,
      k,
      outputs,
      puncture,
      states,
      rate,
      frameLength,
      outageEbN0,
      winners,
      byBound,
      codes,
    });
  }
  return unpacked;
}
