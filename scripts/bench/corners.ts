import { DEFAULT_WORK_BUDGET } from "../../src/api/limits.ts";
import { CORNERS } from "./corner-cases.ts";
import { type Cost, costOf, describeCost } from "./cost.ts";
import { FADING_CORNERS } from "./fading-corners.ts";
import { type Finding, median, type Report } from "./measure.ts";
import { SIMULATION_CORNERS } from "./simulation-corners.ts";

const MOST_MEGABYTES = 96;
const WORST_SHOWN = 5;

/** The budget's time on this machine: what an ordinary simulation takes to use all of it. */
function budgetMilliseconds(): number {
  const costs = [1, 2, 3].map(() =>
    costOf({ path: "/v1/simulation?generators=133,171&rx=2&ebN0=6&precision=0&method=plain" }),
  );
  return median(costs.map(({ milliseconds, work }) => (milliseconds * DEFAULT_WORK_BUDGET) / work));
}

interface Corner extends Pick<Cost, "milliseconds" | "megabytes"> {
  readonly finding: Finding;
}

/** The slowest corners, those that take the most memory and any that miss the target, then a count of them all. */
function worstCorners(corners: readonly Corner[]): Finding[] {
  const leaders = (measure: "milliseconds" | "megabytes"): Corner[] =>
    corners.toSorted((a, b) => b[measure] - a[measure]).slice(0, WORST_SHOWN);
  const missed = corners.filter(({ finding }) => !finding.met);
  const worst = new Set([...leaders("milliseconds"), ...leaders("megabytes"), ...missed]);
  return [
    ...[...worst].map(({ finding }) => finding),
    { what: `All ${corners.length} corners`, measured: `${corners.length - missed.length} meet the target` },
  ];
}

/** Reports every corner, and returns the few that the docs show. */
export async function benchCorners(report: Report): Promise<Finding[]> {
  const unit = budgetMilliseconds();
  const budget = { what: "The default budget, spent on plain simulation", measured: `${unit.toFixed(0)} ms` };
  report(budget);
  const corners: Corner[] = [];
  for (const [what, probe] of Object.entries({ ...CORNERS, ...FADING_CORNERS, ...SIMULATION_CORNERS })) {
    const cost = costOf(typeof probe === "string" ? { path: probe } : probe);
    const finding = {
      what,
      measured: `${describeCost(cost)}, ${(cost.milliseconds / unit).toFixed(1)}× its time`,
      target: `≤ 3×, ≤ ${MOST_MEGABYTES} MB`,
      met: cost.status < 500 && cost.milliseconds <= 3 * unit && cost.megabytes <= MOST_MEGABYTES,
    };
    report(finding);
    corners.push({ ...cost, finding });
  }
  return [budget, ...worstCorners(corners)];
}

/** Time and memory at ten times the usual size. */
export async function benchScaling(report: Report): Promise<void> {
  const simulation = "/v1/simulation?generators=133,171&rx=2&method=plain&precision=0";
  const cases: [what: string, path: string, usual: string, tenfold: string][] = [
    [
      "Simulation, frame length",
      `${simulation}&ebN0=6&maxFrames=40000`,
      "frameLength=130",
      "frameLength=1300",
    ],
    ["Simulation, frames", `${simulation}&ebN0=6`, "maxFrames=40000", "maxFrames=400000"],
    ["Simulation, points", `${simulation}&maxFrames=3000`, "ebN0=5:1:15", "ebN0=5:0.1:15.9"],
    ["Bounds, points", "/v1/bounds?generators=133,171&blocks=8", "ebN0=5:1:15", "ebN0=5:0.1:15.9"],
    [
      "Analysis of single events, frame length",
      "/v1/analysis?generators=133,171&blocks=4&interleaver=none&deltaH=12",
      "frameLength=130",
      "frameLength=1300",
    ],
  ];
  const brief = ({ status, milliseconds, megabytes }: Cost): string =>
    `${status}, ${milliseconds.toFixed(0)} ms, ${megabytes.toFixed(0)} MB`;
  for (const [what, path, ...sizes] of cases) {
    const [usual, tenfold] = sizes.map((size) => costOf({ path: `${path}&${size}` }));
    report({ what: `${what}: ${sizes.join(" and ")}`, measured: `${brief(usual)}; ${brief(tenfold)}` });
  }
}
