import type * as z from "zod";
import type { Operation } from "../../api/operation.ts";
import { decibelsInWords, errorRateInWords, linkInWords } from "../../api/replies/link-words.ts";
import type { bestOperation } from "../../api/routes/best.ts";
import { fieldParagraphs } from "./figures.ts";
import { wrap } from "./layout.ts";
import { commandOf } from "./next-command.ts";

export type BestReply = z.output<typeof bestOperation.reply>;

const RECOMMENDATION = "links.recommendation";
const OTHER_LINKS = "Another modulation or antenna scheme may need less. This command compares them:";

/** A proof covers the bound, and never the simulated error rate. */
function claimOf({ rankBy, optimality }: BestReply): string {
  if (rankBy === "simulation") return "In simulation, the best choice found";
  return `By the paper's bound, the best choice${optimality === "proven" ? "" : " found"}`;
}

function answerOf(reply: BestReply): string {
  const { code, diversity, requiredEbN0, targetFer } = reply;
  const need = requiredEbN0
    ? ` For a frame error rate of ${errorRateInWords(targetFer)} it needs an Eb/N0 of ${decibelsInWords(requiredEbN0.value)}.`
    : "";
  return `${claimOf(reply)} is ${linkInWords(code)}. It carries ${code.k} bit/s/Hz with diversity ${diversity}.${need}`;
}

/** The answer, and whether another link does better. Then come the lines of any other reply, which scripts pick out by name. */
export function bestParagraphs(operation: Operation, reply: BestReply, width: number): string[] {
  const better = reply.notes.find((note) => note.includes(RECOMMENDATION));
  const advice = better?.replace(RECOMMENDATION, "This command").replace(/\.$/, ":") ?? OTHER_LINKS;
  const notes = reply.notes.filter((note) => note !== better).map((note) => wrap(note, width));
  return [
    wrap(answerOf(reply), width),
    `${wrap(advice, width)}\n  ${commandOf(reply.links.recommendation)}`,
    ...fieldParagraphs(operation, { ...reply, notes }),
  ];
}
