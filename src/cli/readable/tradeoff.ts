import type * as z from "zod";
import { errorRateInWords, rateInWords } from "../../api/replies/link-words.ts";
import type { tradeoffOperation } from "../../api/routes/tradeoff.ts";
import { type Column, formatColumns, wrap } from "./layout.ts";
import { commandOf, parametersOf } from "./next-command.ts";

export type TradeoffReply = z.output<typeof tradeoffOperation.reply>;
type Lines = TradeoffReply["lines"];

/** The request's parameters that are not those of its channel. */
const NOT_CHANNEL = new Set(["tx", "rate", "states", "targetFer", "modulation", "scheme", "tables"]);

/** A row for each number of antennas and scheme, and a column for each number of states. */
function formatGrid(lines: Lines, asked: number): string {
  const sizes = new Set(lines.flatMap(({ points }) => points.map(({ states }) => states)));
  const columnOf = (size: number): Column => ({
    heading: size === 1 ? "uncoded" : `${size} states`,
    cells: lines.map(({ points }) => {
      const point = points.find(({ states }) => states === size);
      return `${point?.requiredEbN0?.value.toFixed(1) ?? "-"}${point && point.rate > asked ? "*" : " "}`;
    }),
    numeric: true,
  });
  return formatColumns([
    { heading: "tx", cells: lines.map(({ tx }) => String(tx)), numeric: true },
    { heading: "scheme", cells: lines.map(({ scheme }) => scheme) },
    ...[...sizes].sort((a, b) => a - b).map(columnOf),
    {
      heading: "outage limit",
      cells: lines.map(({ outageEbN0 }) => outageEbN0?.toFixed(1) ?? "-"),
      numeric: true,
    },
  ]);
}

function tabledParagraphs({ lines, targetFer, links }: TradeoffReply, width: number): string[] {
  const parameters = parametersOf(links.self);
  const asked = Number(parameters.rate);
  const channel = Object.entries(parameters)
    .filter(([name]) => !NOT_CHANNEL.has(name))
    .map(([name, value]) => `${name}=${value}`);
  const heading = `The Eb/N0 in dB that the best link of each size needs for a frame error rate of ${errorRateInWords(targetFer)}, at ${rateInWords(asked)} bit/s/Hz or more, in Rayleigh fading with ${channel.join(" and ")}:`;
  const faster = lines.some(({ points }) => points.some(({ rate }) => rate > asked));
  const legend = `${faster ? `A link with * carries more than ${rateInWords(asked)} bit/s/Hz. ` : ""}A row's outage limit is at the rate of its best link. --csv lists every link's code, modulation and rate.`;
  return [wrap(heading, width), formatGrid(lines, asked), wrap(legend, width)];
}

/** With no figures to compare, what is of use is the command that finds each. */
function untabledParagraphs({ lines, targetFer }: TradeoffReply, width: number): string[] {
  const heading = `The table has no figures for this channel and target. Each of these commands finds the Eb/N0 that one link needs for a frame error rate of ${errorRateInWords(targetFer)}:`;
  return [
    wrap(heading, width),
    ...lines.map(({ tx, scheme, points }) => {
      const commands = points.map(
        ({ links }) => `  ${commandOf(`${links.simulation}&targetFer=${targetFer}`)}`,
      );
      return [`tx=${tx}, scheme=${scheme}`, ...commands].join("\n");
    }),
  ];
}

export function tradeoffParagraphs(reply: TradeoffReply, width: number): string[] {
  return [
    ...(reply.source === "table" ? tabledParagraphs(reply, width) : untabledParagraphs(reply, width)),
    ...reply.notes.map((note) => wrap(note, width)),
  ];
}
