// What keeps a request within the Free plan's CPU time. `npm run bench -- free` measures the time itself.
import { afterEach, expect, test, vi } from "vitest";
import routes from "../../build/routes.json" with { type: "json" };
import { createApp } from "../../src/api/app.ts";
import { useDescribedRoutes } from "../../src/api/openapi.ts";
import { warmUp } from "../../src/api/warm-up.ts";
import { LATEST_TABLE } from "../../src/catalog/tables.ts";
import { get, refusal } from "../support/api.ts";

const free = createApp({ workBudget: 3e6 });
const posting = (body) =>
  new Request("http://localhost/v1/analysis", { method: "POST", body, duplex: "half" });
afterEach(() => vi.restoreAllMocks());

test("the body limit follows the budget, and /v1 tells it", async () => {
  const app = createApp();
  const limitAt = async (WORK_BUDGET) =>
    (await (await app.request("/v1", {}, { WORK_BUDGET })).json()).limits.bodyBytes;
  const limit = await limitAt("3e6");
  expect([limit, await limitAt("1e7"), await limitAt("1e9"), await limitAt("1e12")]).toEqual([
    16_384,
    50_000,
    4 << 20,
    4 << 20,
  ]);
  const body = '{"generators": "5,7"}'.padEnd(limit);
  expect((await free.request(posting(body))).status).toBe(200);
  expect((await refusal(posting(`${body} `), 413, free)).detail).toMatch(`${limit} bytes`);
});

test("a frame that fills the largest body is decoded within the budget", async () => {
  const frame = {
    generators: "5,7",
    received: Array(1160).fill([[0.5, -0.25]]),
    gains: [
      [
        [
          [1, 0],
          [1, 0],
        ],
      ],
    ],
  };
  const response = await free.request("/v1/decode", {
    method: "POST",
    body: JSON.stringify(frame).padEnd(16_384),
  });
  expect(response.status).toBe(200);
});

test("a body of unknown length is read no further than the limit", async () => {
  let sent = 0;
  const pull = (controller) => {
    sent += 1e4;
    controller.enqueue(new Uint8Array(1e4).fill(32));
  };
  await refusal(posting(new ReadableStream({ pull })), 413, free);
  expect(sent).toBeLessThan(1e5);
});

test("a new spelling of a lookup builds nothing again, and pushes nothing out", async () => {
  const app = createApp();
  const filter = vi.spyOn(LATEST_TABLE, "filter");
  const tags = new Set();
  for (let zeros = 0; zeros < 40; zeros++)
    tags.add((await app.request(`/v1/codes?K=${"0".repeat(zeros)}1&rx=`)).headers.get("ETag"));
  expect([filter.mock.calls.length, tags.size]).toEqual([1, 1]);
});

test("lookups that differ in any parameter, or in format, are kept apart", async () => {
  const app = createApp();
  const variants = [
    "",
    "&format=csv",
    "&rankBy=simulation",
    "&tables=1",
    "&rx=2",
    "&blocks=fast",
    "&modulation=qpsk",
  ];
  for (const path of ["/v1/codes", "/v1/codes/best"]) {
    for (const target of variants.map((variant) => `${path}?tx=3&states=16${variant}`)) {
      const [kept, fresh] = [await app.request(target), await createApp().request(target)];
      expect([await kept.text(), [...kept.headers]]).toEqual([await fresh.text(), [...fresh.headers]]);
    }
  }
});

test("after the warm-up, a listed row is still the one that its link gives", async () => {
  await warmUp();
  for (const rankBy of ["bound", "simulation"]) {
    const { codes } = await get("/v1/codes", { tx: 3, states: 16, blocks: "fast", rankBy }, free);
    expect(codes.length).toBeGreaterThan(3);
    for (const { links, ...row } of codes) expect(await get(links.best, {}, free)).toMatchObject(row);
  }
});

test("the routes that the build described give the same OpenAPI document", async () => {
  const documentText = async () => (await createApp().request("/openapi.json")).text();
  const described = await documentText();
  useDescribedRoutes(routes.text);
  expect((await documentText()) === described).toBe(true);
});
