// What the explorer asks the API for a URL.
import { expect, test } from "vitest";
import { createClient } from "../../src/client/index.ts";
import { advisedChanges } from "../../src/explorer/forms/advice.ts";
import { recommendInMotion } from "../../src/explorer/in-motion.ts";
import { load } from "../../src/explorer/loader.ts";
import { motionOf } from "../../src/explorer/motion.ts";
import { buildQuery, onTab, paperQuery, withSetup } from "../../src/explorer/questions.ts";
import { remediesFor } from "../../src/explorer/remedies.ts";
import { readState, writeState } from "../../src/explorer/state.ts";
import { Requests } from "../../src/plotting/loading/requests.ts";
import { app } from "../support/api.ts";

const api = createClient("http://pstc", app.request);
const changed = (state, patch) => readState(writeState({ ...state, ...patch }));

async function loaded(state) {
  const model = { series: [], activity: "" };
  await load(state, model, new Requests(api), () => {}, new AbortController().signal);
  return model;
}

test("a URL asks what to build unless it has the first release's names and no rate", () => {
  const questions = ["", "?utm_source=mail", "?kFactor=4", "?rate=1&tx=3", "?tx=3", "?best=0", "?only-k=2"];
  expect(questions.map((search) => readState(search).question).join()).toBe(
    "build,build,build,build,paper,paper,paper",
  );
});

test.each([
  "?rate=1.5&modulation=qpsk&scheme=alamouti&kFactor=6dB&txCorrelation=1,0.5%2B0.2i;0.5-0.2i,1&speed=30&alternatives=0",
  "?best=0&add=generators:5,7~puncture:1,1,1,0&errors=ber&against=snr&my-ber=-1.5:0.2,4:1e-7&my-axis=esN0&curves=",
])("%s is written as it was read", (search) => {
  expect(changed(readState(search), {})).toEqual(readState(search));
});

test("the paper's optimum for a rate is one step away, and so is the way back", () => {
  const build = readState("?tx=3&rx=1&rate=3&states=8&blocks=4");
  const paper = changed(build, onTab(build, "paper"));
  expect(paperQuery(paper)).toEqual({
    tx: "3",
    rx: "1",
    modulation: "8psk",
    k: "3",
    states: "8",
    blocks: "4",
    rankBy: "bound",
  });
  expect(changed(paper, onTab(paper, "build"))).toEqual(build);
});

test("the first release's URL of a winner by simulation stays with its table, and a new choice takes the latest", () => {
  const old = readState("?tx=2&rankBy=simulation");
  expect(paperQuery(old).tables).toBe("1");
  expect(paperQuery(changed(old, withSetup(old, { states: "8" }))).tables).toBeUndefined();
});

test("108 km/h at 2 GHz is a Doppler shift of 200 Hz, and an unclear number is refused", () => {
  const setup = { speed: "108", carrier: "2,0", symbolRate: "20" };
  expect(motionOf(setup).hertz).toBeCloseTo(200, 0);
  expect(motionOf(setup).perUse).toBeCloseTo(0.01, 4);
  expect(() => motionOf({ ...setup, symbolRate: "1,000" })).toThrow(/symbol rate.*point for decimals/);
  expect(() => motionOf({ ...setup, carrier: "2000" })).toThrow(/Check the units/);
});

test("at one speed a block scheme has twice the doppler, and a frame is fitted to whole sections", async () => {
  const links = "add=generators:5,7&add=generators:5,7~modulation:qpsk~scheme:alamouti";
  const { series } = await loaded(
    readState(`?best=0&${links}&speed=108&carrier=2&symbolRate=20&frameLength=51&curves=`),
  );
  expect(series.map(({ query }) => [Number(query.doppler).toFixed(3), query.frameLength].join())).toEqual([
    "0.010,51",
    "0.020,52",
  ]);
  expect([...series[1].messages].join()).toMatch("52 steps");
});

test("a recommendation in motion measures every link at the same speed", async () => {
  const ask = (query) => api.recommendation({ ...query, effort: 0.3 });
  const reply = await recommendInMotion(buildQuery(readState("?tx=2&rate=1&states=2")), 0.01, ask);
  const dopplers = [reply, ...reply.alternatives].map(({ code, links }) =>
    [code.scheme ?? "direct", new URL(links.simulation, "http://pstc").searchParams.get("doppler")].join(),
  );
  expect(new Set(dopplers)).toEqual(new Set(["direct,0.01", "alamouti,0.02"]));
  expect(reply.notes.join()).not.toMatch("same value");
  for (const { requiredEbN0 } of reply.alternatives)
    expect(requiredEbN0.value).toBeGreaterThanOrEqual(reply.requiredEbN0.value);
});

test("with no fading, a code for two antennas is sent from one, and says so", async () => {
  const { series } = await loaded(readState("?best=0&add=generators:5,7&fading=none&curves="));
  expect([series[0].trellis.rate, series[0].label]).toEqual([0.5, "(5,7), 1 antenna"]);
  expect([...series[0].messages].join()).toMatch("sent in turn from one");
});

test("advice becomes changes, but not what a message repeats or links to", () => {
  const message = "k=4 is too many. Send k=2, or tx=3&k=3. See /v1/search?tx=1&k=1, and leave out seed=2.";
  expect(advisedChanges(message, { k: "4", tx: "2" })).toEqual([{ k: "2" }, { tx: "3", k: "3" }]);
});

test.each([
  "?rate=4&tx=1&modulation=bpsk",
  "?rate=2&tx=1&scheme=alamouti",
  "?rate=2&blocks=0",
  "?rate=2&txCorrelation=2",
  "?rate=2&speed=fast",
  "?tx=1&modulation=bpsk&k=3",
])("%s is refused, and its first remedy is answered", async (search) => {
  const state = readState(`${search}&curves=`);
  const { setupError } = await loaded(state);
  expect(setupError).toBeInstanceOf(Error);
  const mended = changed(state, remediesFor(state, setupError)[0].patch);
  const ask = mended.question === "build" ? api.tradeoff(buildQuery(mended)) : api.best(paperQuery(mended));
  await expect(ask).resolves.toHaveProperty("links");
});
