import { expect, test } from "vitest";
import { createApp } from "../../src/api/app.ts";
import { LATEST_TABLE } from "../../src/catalog/tables.ts";
import { BITS } from "../plain/code.ts";
import { expectClose, get, named, reference, refusal, unlimited, warningTypes } from "../support/api.ts";

const cellOf = ({ tx, modulation, k, states, blocks, rx }) => ({ tx, modulation, k, states, blocks, rx });
const bitsOf = ({ tx, modulation, k, states }) => tx * BITS[modulation] * (Math.log2(states) + k);

test("all 765 cells answer from the table, and the 465 of at most 2^24 sets are proven", async () => {
  const counts = { cells: 0, small: 0 };
  for (const tx of [2, 3, 4]) {
    for (const [modulation, k] of [
      ["bpsk", 1],
      ["qpsk", 1],
      ["qpsk", 2],
    ]) {
      for (let states = 2 * k; states <= 64; states *= 2) {
        for (const [blocks, rx] of [1, 2, 4, 8, "fast"].flatMap((blocks) =>
          [1, 2, 4].map((rx) => [blocks, rx]),
        )) {
          const cell = { tx, modulation, k, states, blocks, rx };
          const reply = await get("/v1/codes/best", cell);
          expect([reply.source, reply.warnings]).toEqual(["table", []]);
          counts.cells++;
          if (bitsOf(cell) <= 24 && reply.optimality === "proven") counts.small++;
        }
      }
    }
  }
  expect(counts).toEqual({ cells: 765, small: 465 });
});

test.each(named(reference("cases").search.filter(({ query }) => query.reference === "average")))(
  "the table has the winner of %s",
  async (_, row) => {
    const reply = await get("/v1/codes/best", cellOf(row.query));
    expect(reply.code.generators.map((word) => Number.parseInt(word, 8).toString(8)).join()).toBe(
      row.examples[0],
    );
    if (reply.deltaH === row.query.deltaH) expectClose(reply.performanceFactor, row.expect.performanceFactor);
  },
);

test("in version 1, rankBy=simulation orders the same shortlist by its required Eb/N0, which a fresh run confirms", async () => {
  const cell = { tx: 2, modulation: "qpsk", k: 2, states: 4, rx: 2, tables: 1 };
  const lists = await Promise.all(
    ["bound", "simulation"].map((rankBy) => get("/v1/codes/best", { ...cell, rankBy })),
  );
  const [byBound, bySimulation] = lists.map((reply) =>
    [reply, ...reply.alternatives].map(({ code, requiredEbN0 }) => [
      requiredEbN0.value,
      String(code.generators),
    ]),
  );
  expect(bySimulation).toEqual(byBound.toSorted((a, b) => a[0] - b[0]));
  // reference/paper.json has 0.0101 at 9 dB for this code, whose curve falls by a tenth in 0.13 dB.
  expect(Math.abs(byBound.find(([, generators]) => generators === "06,13,11,16")[0] - 9.01)).toBeLessThan(
    0.2,
  );
  const { requiredEbN0 } = await get(`${lists[1].links.simulation}&targetFer=0.01&seed=5&precision=0.05`);
  expect(Math.abs(requiredEbN0.value - bySimulation[0][0])).toBeLessThan(0.25);
});

test("off the table a small shape is searched, a large one takes its neighbours, and an unknown one is refused", async () => {
  const small = { tx: 2, states: 8, blocks: 3, rx: 3 };
  const searched = await get("/v1/codes/best", { ...small, rankBy: "simulation" });
  expect(searched).toMatchObject({
    source: "search",
    optimality: "proven",
    rankBy: "bound",
    code: (await get("/v1/search", small)).code,
  });
  expect(warningTypes(searched)).toEqual(["notSimulated"]);

  const large = await get("/v1/codes/best", { tx: 3, modulation: "qpsk", states: 32, blocks: 6, rx: 3 });
  expect(large).toMatchObject({ source: "neighbours", optimality: "bestFound" });
  expectClose((await get(large.links.analysis)).performanceFactor, large.performanceFactor);
  const tiny = createApp({ workBudget: 1000 });
  expect((await refusal("/v1/codes/best?tx=8&states=1024", 422, tiny)).command).toMatch("pstc search --tx 8");
});

test.each([
  [{ tx: 3, modulation: "bpsk", k: 1, states: 32, blocks: 3, rx: 3 }, 1e9],
  [{ tx: 4, modulation: "qpsk", k: 2, states: 16, blocks: 1, rx: 3 }, 1e9],
  [{ tx: 2, modulation: "bpsk", k: 1, states: 16, blocks: 3, rx: 3 }, 1e7],
])(
  "where few neighbours of %j can be scored, the answer still has their highest diversity",
  async (cell, workBudget) => {
    const reply = await get("/v1/codes/best", cell, createApp({ workBudget }));
    const { blocks, rx, ...shape } = cell;
    const winners = new Set((await get("/v1/codes", shape)).codes.map(({ code }) => String(code.generators)));
    const analyses = await Promise.all(
      [...winners].map((generators) =>
        get("/v1/bounds", { ...cell, generators, deltaH: 1, ebN0: 0 }, unlimited),
      ),
    );
    expect(reply).toMatchObject({
      source: "neighbours",
      transmitDiversity: Math.max(...analyses.map(({ transmitDiversity }) => transmitDiversity)),
    });
  },
);

test("the links of a row whose deltaH is too high for the whole transfer function work", async () => {
  const reply = await get("/v1/codes/best", { tx: 2, modulation: "qpsk", states: 32, blocks: 4, rx: 2 });
  expectClose((await get(reply.links.analysis)).performanceFactor, reply.performanceFactor);
  for (const link of [reply.links.gtf, reply.links.bounds])
    expect((await get(link)).transmitDiversity).toBe(reply.transmitDiversity);
});

test("a lookup needs no work budget", async () => {
  expect(
    (await get("/v1/codes/best?tx=4&modulation=qpsk&k=2&states=64", {}, createApp({ workBudget: 1 }))).source,
  ).toBe("table");
});

test("the list of codes filters by any field", async () => {
  const { codes } = await get("/v1/codes", { tx: 3, modulation: "bpsk", blocks: 200 });
  expect(codes.map(({ code, channel }) => [code.tx, channel.blocks])).toEqual(Array(18).fill([3, "fast"]));
  expect((await get(codes[7].links.best)).code).toEqual(codes[7].code);
});

const proven = LATEST_TABLE.rows.filter(
  (row) => row.optimality === "proven" && bitsOf(row) >= 16 && bitsOf(row) <= 24,
);

test.each(proven.filter((_, index) => index % 23 === 11).map((row) => [cellOf(row), row]))(
  "the heuristic finds the proven optimum of %j",
  async (cell, row) => {
    const reply = await get(
      "/v1/search",
      { ...cell, deltaH: row.provenance.deltaH, method: "heuristic", effort: 0.8, top: 1, seed: 77 },
      unlimited,
    );
    expect(reply).toMatchObject({
      optimality: "bestFound",
      transmitDiversity: row.shortlist[0].transmitDiversity,
    });
    expectClose(reply.performanceFactor, row.shortlist[0].performanceFactor);
  },
);

test("a search that cannot afford its default deltaH lowers it, and says so", async () => {
  const reply = await get("/v1/search", { tx: 2, states: 64, top: 1 }, createApp({ workBudget: 3e8 }));
  expect([reply.deltaH < 19, warningTypes(reply)]).toEqual([true, ["deltaHLowered"]]);
});

test("no row leads with a code that an equal bound beats clearly in simulation, or with less diversity than at another rx", () => {
  for (const row of LATEST_TABLE.rows) {
    const [first] = row.shortlist;
    const tied = row.shortlist.filter(
      (entry) =>
        entry.transmitDiversity === first.transmitDiversity &&
        entry.performanceFactor < first.performanceFactor * (1 + 1e-9),
    );
    expect(tied.filter(({ requiredEbN0 }) => first.requiredEbN0.value - requiredEbN0.value > 0.2)).toEqual(
      [],
    );
    expect(first.transmitDiversity).toBe(LATEST_TABLE.find({ ...row, rx: 1 }).shortlist[0].transmitDiversity);
  }
});

test("no row has less diversity than delay diversity gives, or than its shape has on half the blocks", () => {
  const diversityAt = (cell) => LATEST_TABLE.find(cell).shortlist[0].transmitDiversity;
  const coarser = { 2: 1, 4: 2, 5: 1, 8: 4, fast: 8 };
  const poor = LATEST_TABLE.rows.filter((row) => {
    const least =
      row.blocks === 1
        ? Math.min(row.tx, 1 + Math.floor(Math.log2(row.states) / row.k))
        : diversityAt({ ...row, blocks: coarser[row.blocks] });
    return diversityAt(row) < least;
  });
  expect(poor.map(cellOf)).toEqual([]);
});
