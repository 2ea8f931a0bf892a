/** The table's answers, and one request's search, against codes that are known to beat table version 1. */
import { readFileSync } from "node:fs";
import type { Query } from "../../src/api/operation.ts";
import { codeQuery } from "../../src/api/parameters/code-query.ts";
import { bestOperation } from "../../src/api/routes/best.ts";
import { recommendationOperation } from "../../src/api/routes/recommendation.ts";
import { searchOperation } from "../../src/api/routes/search.ts";
import { ask } from "../support/ask.ts";
import { inRoot } from "../support/files.ts";
import { armOf, requiredOf } from "../support/required.ts";
import type { Report } from "./measure.ts";

interface Rivals {
  readonly generators: readonly { cell: Query; generators: string }[];
  readonly blockCodes: readonly { need: Query; link: Query }[];
}

interface Case {
  /** The size to search, the rival, and the link that the table offers. */
  readonly size: Query;
  readonly rival: Query;
  readonly tabled: () => Promise<Query>;
}

/** How much more Eb/N0 than a rival our code may need, in dB. */
const MARGIN = 0.1;
/** Each fresh simulation. Its seed is not the search's. */
const CHECK = { work: 2e9, arm: 0.035, seed: 2 };

function casesOf({ generators, blockCodes }: Rivals): Case[] {
  return [
    ...generators.map(({ cell, generators: words }) => ({
      size: cell,
      rival: { ...cell, generators: words },
      tabled: async () => codeQuery((await ask(bestOperation, { ...cell, rankBy: "simulation" })).code),
    })),
    ...blockCodes.map(({ need, link }) => {
      const { rate, ...cell } = need;
      const { modulation, mapping, scheme } = link;
      const tabled = async (): Promise<Query> => {
        const { code, channel } = await ask(recommendationOperation, need);
        return { ...codeQuery(code), frameLength: channel.frameLength };
      };
      return { size: { ...cell, k: rate, modulation, mapping, scheme }, rival: { ...cell, ...link }, tabled };
    }),
  ];
}

export async function benchRivals(report: Report): Promise<void> {
  for (const { size, rival, tabled } of casesOf(
    JSON.parse(readFileSync(inRoot("test/reference/rivals.json"), "utf8")),
  )) {
    const { tx, modulation, k, states, blocks, rx, scheme } = size;
    const needs = (link: Query): ReturnType<typeof requiredOf> =>
      requiredOf({ ...link, blocks, rx, targetFer: 0.01, seed: CHECK.seed }, CHECK.arm, CHECK.work);
    const theirs = await needs(rival);
    const searched = codeQuery((await ask(searchOperation, { ...size, rankBy: "simulation" })).code);
    const gaps = [await needs(await tabled()), await needs(searched)].map((ours) => ({
      gap: ours.value - theirs.value,
      text: `${(ours.value - theirs.value).toFixed(2)} ± ${Math.hypot(armOf(ours), armOf(theirs)).toFixed(2)} dB`,
    }));
    report({
      what: `${tx}×${rx}, ${scheme ? `${scheme}, ` : ""}${modulation}, k=${k}, ${states} states, blocks=${blocks}`,
      measured: `table ${gaps[0].text}; search ${gaps[1].text}`,
      target: `≤ ${MARGIN} dB`,
      met: gaps.every(({ gap }) => gap <= MARGIN),
    });
  }
}
