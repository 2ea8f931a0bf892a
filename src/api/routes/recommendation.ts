import * as z from "zod";
import { blocksOf, firstOfEach, lookUp, tabledTarget } from "../../catalog/recommendation/need.ts";
import { rankAgain } from "../../catalog/recommendation/rank-again.ts";
import { surroundingsOf } from "../../catalog/recommendation/surroundings.ts";
import { TABLED_TARGETS } from "../../catalog/winners/schema.ts";
import { outageLimit } from "../../channel/outage-limit.ts";
import { spellCode } from "../../code/spelling.ts";
import { buildTrellis } from "../../link/trellis.ts";
import { WorkLimitError } from "../../numerics/work-meter.ts";
import { real, seed as seedParameter } from "../input/parameter.ts";
import { formatCommand, formatLink } from "../links.ts";
import { type Context, operation, type Query, type Warning } from "../operation.ts";
import { codeQuery } from "../parameters/code-query.ts";
import { needParameters, resolveNeed, type StatedNeed } from "../parameters/need.ts";
import { withWarnings } from "../replies/figures.ts";
import { sendingInWords } from "../replies/link-words.ts";
import {
  offerFields,
  offerOf,
  offerOfWinner,
  offerRow,
  offerSchema,
  showOffer,
} from "../replies/offered-link.ts";
import {
  beyondTableWarnings,
  closeNote,
  closeRival,
  DOPPLER_NOTE,
  FRAME_NOTE,
  type Ranked,
  simplerNotes,
  summaryOf,
} from "../replies/recommendation-remarks.ts";
import { channelSchema, common, notes, rhythm } from "../replies/schemas.ts";
import { stillChannel } from "../replies/still-channel.ts";

const PATH = "/v1/recommendation";
const WORK_PER_EFFORT = 1e9;
const DEFAULT_EFFORT = 1;
/** Of the work, the outage limit may take this share. */
const OUTAGE_SHARE = 0.1;
/** In dB. With a wider half-width, the winner's figure counts as rough. */
const ROUGH = 0.25;
const FURTHER_EFFORT = 10;

interface Finding {
  /** The winner, and then the best of each other modulation and scheme. */
  readonly ranked: readonly Ranked[];
  readonly outageEbN0: number | null;
  readonly notes: readonly string[];
  /** Why the winner may not be the best. */
  readonly doubts: readonly Warning[];
}

function fromTable({ need, winners }: StatedNeed, target: number): Finding {
  const all = lookUp(winners, need, { blocks: blocksOf(need.channel), rx: need.channel.rx }, target);
  const ranked = firstOfEach(all, ({ row }) => `${row.scheme} ${row.modulation}`).map((winner) => ({
    offer: offerOfWinner(winner, need),
    requiredEbN0: winner.requiredEbN0,
  }));
  return { ranked, outageEbN0: all[0].row.outageEbN0[target], notes: simplerNotes(all), doubts: [] };
}

async function bySimulation(
  stated: StatedNeed,
  effort: number | undefined,
  seed: number,
  { meter }: Context,
): Promise<Finding> {
  const { need, winners, query } = stated;
  const wanted = (effort ?? DEFAULT_EFFORT) * WORK_PER_EFFORT;
  if (effort !== undefined && wanted > meter.remaining) throw new WorkLimitError("work");
  const work = Math.min(wanted, meter.remaining);
  const { simulated, unreached, doubts } = await rankAgain(
    winners,
    need,
    seed,
    (1 - OUTAGE_SHARE) * work,
    meter,
  );
  const kindOf = ({ link }: (typeof unreached)[number]): string => `${link.scheme} ${link.modulation}`;
  const listed = firstOfEach(simulated, ({ goal }) => kindOf(goal));
  const [{ goal, requiredEbN0 }] = listed;
  const limit = (): number =>
    outageLimit(buildTrellis(goal.link), goal.channel, need.targetFer, requiredEbN0.value - 2, meter);
  const outage = need.channel.doppler ? null : meter.attempt(1, limit, 2 * OUTAGE_SHARE * work);

  const namesOf = (goals: typeof unreached): string =>
    [...new Set(goals.map(({ link }) => sendingInWords(spellCode(link))))].join("; ");
  const unlisted = firstOfEach(unreached, kindOf).filter((other) =>
    listed.every(({ goal: own }) => kindOf(own) !== kindOf(other)),
  );
  const command = formatCommand("recommend", {
    ...query,
    effort: FURTHER_EFFORT * (effort ?? DEFAULT_EFFORT),
  });
  const reasons = [
    ...(doubts.length > 0
      ? [`The work did not reach links that may be as good or better: ${namesOf(doubts)}.`]
      : []),
    ...(requiredEbN0.interval[1] - requiredEbN0.interval[0] > 2 * ROUGH
      ? ["The work gave only a wide interval for requiredEbN0."]
      : []),
  ];
  return {
    ranked: listed.map((each) => ({ offer: offerOf(each.goal.link, need), requiredEbN0: each.requiredEbN0 })),
    outageEbN0: outage === null ? null : Math.round(100 * outage) / 100 + 0,
    notes: [
      `The table does not have this channel and target. The most promising of its links were fitted to them, and ${simulated.length} simulated.`,
      ...(unlisted.length > 0
        ? [`These were forecast to need more, and not simulated: ${namesOf(unlisted)}.`]
        : []),
      ...(need.channel.doppler
        ? [DOPPLER_NOTE, "outageEbN0 is null, since outage needs independent blocks."]
        : []),
      ...(outage === null && !need.channel.doppler
        ? ["outageEbN0 is null, since the work did not reach it. links.bounds has the outage curve."]
        : []),
    ],
    doubts:
      reasons.length > 0
        ? [{ type: "roughRanking", message: `${reasons.join(" ")} To be surer, run: ${command}` }]
        : [],
  };
}

/** The request for the nearest channel and target that the table has. */
function nearestTabled({ need }: StatedNeed): Query {
  const [{ blocks, rx, target }] = surroundingsOf(need).corners;
  const { tx, rate, states, modulation, scheme } = need;
  return { tx, rate, states, rx, blocks, targetFer: TABLED_TARGETS[target], modulation, scheme };
}

export const recommendationOperation = operation({
  path: PATH,
  command: "recommend",
  methods: ["GET", "POST"],
  summary: "The link that needs the least power",
  description:
    "Among all codes, modulations and antenna schemes within the limits, the link that needs the least Eb/N0 for a frame error rate. On the table's channels it is a lookup; on any other, the most promising links are simulated.",
  example: { tx: 2, rx: 2, rate: 2, states: 16 },
  parameters: z.object({
    ...needParameters,
    effort: real(
      "Off the table's channels: the work, in about CPU-seconds. Unless given, 1 or the whole budget if that is less.",
      0.05,
      1e4,
    ),
    seed: seedParameter,
  }),
  required: ["tx", "rate", "states"],
  reply: z.object({
    summary: z.string().describe("The answer in words."),
    code: offerFields.code,
    ...rhythm,
    channel: channelSchema,
    targetFer: z.number(),
    requiredEbN0: offerFields.requiredEbN0,
    outageEbN0: z
      .number()
      .nullable()
      .describe(
        "In dB: where the outage probability, for the link's antennas and rate, falls to targetFer. Null with doppler.",
      ),
    source: z.enum(["table", "simulation"]),
    confidence: z
      .enum(["clear", "close", "rough"])
      .describe(
        "`close` if an alternative's interval overlaps the winner's, and `rough` if the work left a better link possible.",
      ),
    alternatives: z
      .array(offerSchema)
      .describe("The best of each other modulation and scheme, the least Eb/N0 first."),
    tables: z.int(),
    notes,
    ...common,
  }),
  prepare(parameters) {
    const stated = resolveNeed(parameters);
    const { need, table } = stated;
    const target = tabledTarget(need);
    const { effort, seed = 1 } = parameters;
    const query = {
      ...stated.query,
      ...(target === undefined && { effort, seed: seed === 1 ? undefined : seed }),
    };
    const pinned = { ...query, tables: table.manifest.version };
    return {
      query,
      lookup: target !== undefined,
      immutable: target !== undefined && parameters.tables !== undefined,
      advice: (budget) =>
        effort !== undefined && effort * WORK_PER_EFFORT > budget
          ? "Leave effort out."
          : `Ask for fewer states or a higher targetFer, or for the nearest channel that the table has: ${formatLink(PATH, nearestTabled(stated))}.`,
      async run(context) {
        const { link } = context;
        const finding =
          target === undefined
            ? await bySimulation(stated, effort, seed, context)
            : fromTable(stated, target);
        const { ranked, outageEbN0, doubts } = finding;
        const [best, ...others] = ranked;
        const { code, rate, section, channel, query: system } = best.offer;
        const rival = closeRival(ranked);
        const still = { ...codeQuery(code), ...stillChannel(channel, context.meter).query };
        return {
          summary: summaryOf(best, need, outageEbN0),
          ...{ code, rate, section, channel: channel.shown, targetFer: need.targetFer },
          ...{ requiredEbN0: best.requiredEbN0, outageEbN0 },
          source: target === undefined ? ("simulation" as const) : ("table" as const),
          confidence:
            doubts.length > 0 ? ("rough" as const) : rival ? ("close" as const) : ("clear" as const),
          alternatives: others.map(({ offer, requiredEbN0 }) => showOffer(offer, requiredEbN0, link)),
          tables: table.manifest.version,
          notes: [FRAME_NOTE, ...(rival ? [closeNote(rival)] : []), ...finding.notes],
          warnings: [...stated.warnings, ...doubts, ...beyondTableWarnings(stated, best.offer)],
          links: {
            self: link(PATH, pinned),
            simulation: link("/v1/simulation", system),
            analysis: link("/v1/analysis", still),
            bounds: link("/v1/bounds", still),
            trellis: link("/v1/trellis", codeQuery(code)),
            tradeoff: link("/v1/tradeoff", { ...stated.query, tables: table.manifest.version }),
          },
        };
      },
    };
  },
  rows: (reply) =>
    withWarnings(
      [{ ...reply, frameLength: reply.channel.frameLength }, ...reply.alternatives].map(offerRow),
      reply.warnings,
    ),
});
