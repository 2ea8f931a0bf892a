/** The CPU time of single requests on workerd, with the Free plan's bundle and budget, against that plan's 10 ms. */
import { readFileSync } from "node:fs";
import { bodyLimit } from "../../src/api/limits.ts";
import { OPERATIONS } from "../../src/api/routes/index.ts";
import { listOf } from "../../src/numerics/lists.ts";
import type { RunningServer } from "../support/dev-server.ts";
import type { Probe } from "./cost.ts";
import { median, type Report } from "./measure.ts";
import { bundleWorker, startWorkerd } from "./workerd.ts";

const BUDGET = 3e6;
const ALLOWED_MILLISECONDS = 10;
const ISOLATES = 5;

/** A frame to decode, in a body of about this many bytes. */
function frameOf(bytes: number, generators: string = "5,7"): Probe {
  const received = listOf(Math.floor(bytes / 14) - 10, () => [[0.5, -0.25]]);
  const gains = [[listOf(2, () => [1, 0])]];
  return { path: "/v1/decode", body: JSON.stringify({ generators, received, gains }) };
}

const LOOKUPS = [
  "/v1/codes/best?tx=2&rx=2&modulation=qpsk&k=2&states=4",
  "/v1/recommendation?tx=4&rx=4&rate=1&states=64&blocks=8",
  "/v1/tradeoff?tx=4&rx=4&rate=1&states=256&blocks=8",
  "/v1/codes",
  "/v1/codes?rankBy=simulation",
  "/v1/codes?rankBy=simulation&targetFer=1e-4",
  "/v1/codes?format=csv",
  "/v1/codes?rankBy=simulation&tables=1",
  "/v1/codes/known",
  ...OPERATIONS.map(({ path }) => path).filter((path) => path.startsWith("/v1/tables")),
  "/v1",
  "/openapi.json",
];

/** Each is sent twice, the second time in another spelling. */
const CASES: readonly (readonly [what: string, probe: Probe, status: number])[] = [
  ...LOOKUPS.map((path) => [`\`${path}\``, { path }, 200] as const),
  ["A body of 1.6 MB, refused", frameOf(1.6e6), 413],
  ["The largest body, read and checked to its end, then refused", frameOf(bodyLimit(BUDGET), "5,8"), 400],
  ["The same body, decoded: a computing request", frameOf(bodyLimit(BUDGET)), 200],
];

/** Of the thread that runs the Worker, from Linux's /proc, which counts nanoseconds. */
function millisecondsOf({ pid }: RunningServer): number {
  return Number(readFileSync(`/proc/${pid}/schedstat`, "utf8").split(" ")[0]) / 1e6;
}

async function timed(server: RunningServer, { path, body }: Probe, status: number): Promise<number> {
  const before = millisecondsOf(server);
  const response = await fetch(server.origin + path, { method: body ? "POST" : "GET", body });
  await response.arrayBuffer();
  if (response.status !== status) throw new Error(`${path} gave ${response.status}, not ${status}.`);
  // Linux adds a thread's time to the count when the thread goes to sleep.
  await new Promise((resume) => setTimeout(resume, 20));
  return millisecondsOf(server) - before;
}

export async function benchFreePlan(report: Report): Promise<void> {
  const bundle = bundleWorker("free");
  const starts: number[] = [];
  for (const [what, probe, status] of CASES) {
    const respelled = { ...probe, path: `${probe.path}${probe.path.includes("?") ? "&" : "?&"}` };
    const runs: number[][] = [];
    for (let run = 0; run < ISOLATES; run++) {
      const server = await startWorkerd(bundle, BUDGET);
      try {
        starts.push(millisecondsOf(server));
        runs.push([await timed(server, probe, status), await timed(server, respelled, status)]);
      } finally {
        await server.stop();
      }
    }
    const times = [0, 1].map((at) => median(runs.map((run) => run[at])));
    report({
      what,
      measured: `${times[0].toFixed(1)} ms, then ${times[1].toFixed(1)} ms`,
      target: `< ${ALLOWED_MILLISECONDS} ms`,
      met: Math.max(...times) < ALLOWED_MILLISECONDS,
    });
  }
  const start = median(starts);
  report({
    what: "Starting workerd and the isolate",
    measured: `${start.toFixed(0)} ms`,
    target: "< 1000 ms",
    met: start < 1000,
  });
}
