/** The recommendation on a channel that the table does not have: the most promising links are simulated on that channel. */
import { isFast } from "../../channel/channel.ts";
import { memoryOf } from "../../code/code.ts";
import { constellationOf } from "../../code/constellation.ts";
import { Random } from "../../numerics/random.ts";
import { WorkLimitError, WorkMeter } from "../../numerics/work-meter.ts";
import { climb } from "../../search/by-error-rate/climb.ts";
import { assuringDiversity } from "../../search/by-error-rate/echelon.ts";
import { Estimator } from "../../search/by-error-rate/estimate.ts";
import type { Goal } from "../../search/by-error-rate/family.ts";
import { isSound, screenedEbN0 } from "../../search/by-error-rate/opening.ts";
import { measure } from "../../search/by-error-rate/requirement.ts";
import type { Crossing } from "../../simulation/required-ebn0.ts";
import { TABLED_BLOCKS } from "../winners/schema.ts";
import type { Winners } from "../winners/winners.ts";
import { type Forecast, forecast } from "./forecast.ts";
import { isPlainRayleigh, type Need } from "./need.ts";

export interface Simulated {
  readonly goal: Goal;
  readonly requiredEbN0: Crossing;
}

export interface Ranking {
  /** The least Eb/N0 first. Never empty. */
  readonly simulated: readonly Simulated[];
  /** The links that the work did not reach, and those of them that may well be better than the first. */
  readonly unreached: readonly Goal[];
  readonly doubts: readonly Goal[];
}

/** Of the work: the forecasts, one annealing run, the first link's simulation, another's, and a new leader's second one. */
const SHARES = { forecast: 0.15, refit: 0.04, first: 0.25, other: 0.12, confirming: 0.2 };
/** The links that are fitted to the channel by annealing. */
const REFITTED = 3;
/** In dB. The screen flatters a code that was annealed on it by about this much. */
const FLATTERY = 0.2;
/** In dB: how far a forecast may be off, where it is only interpolated and where the screen has a part in it. */
const DOUBT = { interpolated: 0.3, screened: 0.7 };
/** Half-widths in dB: the widest that is of use, and those wanted of the winner and of a link that is far behind. */
const TOLERANCES = { widest: 0.3, winner: 0.05, contender: 0.08, alternative: 0.2 };
/** Where there is no budget, the first link may take this much work, if it needs it. */
const LONGEST_WORK = 1e11;

function kindOf({ link }: Goal): string {
  return `${link.scheme} ${link.modulation}`;
}

/** The candidate, or a code of its size that the screen expects clearly more of on this channel. */
function refit(candidate: Forecast, work: number, meter: WorkMeter): Forecast {
  const { goal, expected } = candidate;
  const { link } = goal;
  // Where antennas send 8PSK or 16QAM at once, the screen misses rare pairs of low rank.
  const trusted = link.tx === 1 || link.scheme || constellationOf(link.modulation).antipodal;
  if (!trusted || memoryOf(link) === 0) return candidate;
  const [judge, guide] = [1, 2].map((seed) => new Estimator(goal, new Random(seed), meter));
  const ebN0 = screenedEbN0(goal, judge, link, expected);
  const plan = {
    from: link.taps,
    constrain: assuringDiversity(goal, false),
    lens: { ebN0, power: 2 },
  } as const;
  const { codes } = climb(
    goal,
    guide,
    { ...plan, heat: 0.05, work, moves: work / 2e4 },
    new Random(3),
    meter,
  );
  const [best] = codes
    .slice(0, 2)
    .map((code) => ({ code, gain: ebN0 - screenedEbN0(goal, judge, code, ebN0) - FLATTERY }))
    .sort((a, b) => b.gain - a.gain);
  if (!(best?.gain > 0 && isSound(best.code, meter))) return candidate;
  return { ...candidate, goal: { ...goal, link: best.code }, expected: expected - best.gain };
}

function candidatesFor(winners: Winners, need: Need, work: number, meter: WorkMeter): Forecast[] {
  const forecasts = meter.attempt(1, () => forecast(winners, need, meter), SHARES.forecast * work) ?? [];
  const { channel } = need;
  const tabledBlocks = isFast(channel) || TABLED_BLOCKS.some((blocks) => blocks === channel.blocks);
  if (channel.fading === "none" || (isPlainRayleigh(need) && tabledBlocks)) return forecasts;
  // A space-time trellis code depends most on the channel, so the best of those is always among them.
  const direct = forecasts.filter(({ goal: { link } }) => link.tx > 1 && !link.scheme).slice(0, 2);
  const chosen = [...new Set([forecasts[0], ...direct, ...forecasts])].slice(0, REFITTED);
  const own = SHARES.refit * work;
  const fitted = (candidate: Forecast): Forecast | null =>
    meter.isolate(() => meter.attempt(1, () => refit(candidate, own, meter), 2 * own));
  return forecasts
    .map((candidate) => (chosen.includes(candidate) && fitted(candidate)) || candidate)
    .sort((a, b) => a.expected - b.expected);
}

/** Takes about `work` units, or more if the most promising link needs more and the meter has it. */
export async function rankAgain(
  winners: Winners,
  need: Need,
  seed: number,
  work: number,
  meter: WorkMeter,
): Promise<Ranking> {
  const end = meter.spent + work;
  const left = (): number => Math.max(0, Math.min(meter.remaining, end - meter.spent));
  const candidates = candidatesFor(winners, need, work, meter);
  const figures = new Map<Forecast, Crossing>();
  let runs = 0;
  const simulate = async (
    candidate: Forecast,
    guess: number,
    fine: number,
    ample: number,
    most: number,
  ): Promise<void> => {
    const own = new WorkMeter(Math.min(most, meter.remaining), meter.freeBytes);
    const accuracy = { fair: TOLERANCES.widest, fine, ample, errors: 1000, everyWay: true };
    const crossing = await measure(
      candidate.goal,
      candidate.goal.link,
      seed * 64 + runs++,
      guess,
      own,
      accuracy,
    );
    meter.record(own.spent);
    if (crossing) figures.set(candidate, crossing);
  };
  const [first, ...others] = candidates;
  if (first) await simulate(first, first.expected, TOLERANCES.winner, SHARES.first * work, LONGEST_WORK);
  if (!figures.has(first)) throw new WorkLimitError("work");

  const decibelsOf = (candidate: Forecast): number => (figures.get(candidate) as Crossing).value;
  const ranked = (): Forecast[] => [...figures.keys()].sort((a, b) => decibelsOf(a) - decibelsOf(b));
  // What the first forecast was off by, the others are likely to be too.
  const guessFor = ({ expected }: Forecast): number => expected + decibelsOf(first) - first.expected;
  const doubt = isPlainRayleigh(need) ? DOUBT.interpolated : DOUBT.screened;
  const contends = (candidate: Forecast): boolean => guessFor(candidate) < decibelsOf(ranked()[0]) + doubt;
  for (const candidate of others) {
    const spare = left() - (ranked()[0] === first ? 0 : SHARES.confirming * work);
    if (contends(candidate) && spare > 0)
      await simulate(candidate, guessFor(candidate), TOLERANCES.contender, SHARES.other * work, spare);
  }
  // A new leader was chosen by its figure, so it gets one from fresh frames.
  const [leader] = ranked();
  if (leader !== first) {
    const chosenBy = figures.get(leader) as Crossing;
    await simulate(leader, chosenBy.value, TOLERANCES.winner, SHARES.confirming * work, left());
  }
  for (const candidate of others) {
    const listed = [...figures.keys()].some(({ goal }) => kindOf(goal) === kindOf(candidate.goal));
    if (!listed && left() > 0)
      await simulate(candidate, guessFor(candidate), TOLERANCES.alternative, SHARES.other * left(), left());
  }
  const unreached = candidates.filter((candidate) => !figures.has(candidate));
  return {
    simulated: ranked().map((candidate) => ({
      goal: candidate.goal,
      requiredEbN0: figures.get(candidate) as Crossing,
    })),
    unreached: unreached.map(({ goal }) => goal),
    doubts: unreached.filter(contends).map(({ goal }) => goal),
  };
}
