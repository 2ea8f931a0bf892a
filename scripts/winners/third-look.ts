/**
 * On 8PSK and 16QAM the distance between two codewords depends on what was sent, and the screen sees only a sample of that.
 * It can then keep a better code out of every race, so the small codes race once more without it.
 */
import { TABLED_TARGETS } from "../../src/catalog/winners/schema.ts";
import type { Contest } from "./contest.ts";
import { polishingWork, secondEffort } from "./efforts.ts";
import { distance, withStates } from "./family-search.ts";
import { isClassical } from "./taps-text.ts";
import { type Run, seedFor } from "./tasks.ts";

/** The winners of other cells that are offered to a race. */
const RIVALS = 16;

export async function lookUnscreened(family: readonly Contest[], run: Run): Promise<void> {
  for (const contest of family) {
    const { cell, winners } = contest;
    const work = polishingWork(cell);
    if (work === 0) continue;
    const [holder] = winners;
    const nearby = withStates(family, cell.states)
      .sort((a, b) => distance(cell, a.cell) - distance(cell, b.cell))
      .flatMap((peer) => peer.winners);
    const starts = [...new Set([holder, ...nearby])].filter((code) => !isClassical(code));
    const code = await run("polish", {
      ...{ cell, targetFer: TABLED_TARGETS[0], seed: seedFor(cell, "polishing"), work },
      ...{ starts: starts.slice(0, 1 + RIVALS), ebN0: contest.required(0).value },
    });
    const { accuracy } = secondEffort(cell);
    await contest.challenge(code, 0, accuracy);
    if (winners[0] !== holder) await contest.defend(accuracy);
  }
}
