// How the explorer states, names and traces a link.
import { expect, test } from "vitest";
import { STANDARD_CODES } from "../../src/catalog/standards.ts";
import { differ, witnessPaths } from "../../src/explorer/views/witness-paths.ts";
import { codeFields } from "../../src/plotting/fields.ts";
import { labelOf } from "../../src/plotting/names.ts";
import { get, post } from "../support/api.ts";

test("every standard's link survives as the fields of a curve", async () => {
  for (const id of ["uncoded", "tsc-qpsk-4", ...STANDARD_CODES.map((known) => known.id)]) {
    const { code } = await get("/v1/trellis", { code: id });
    expect((await get("/v1/trellis", codeFields(code))).code).toEqual(code);
  }
});

test("a curve's label tells links with one encoder apart", () => {
  expect(labelOf({ generators: "5,7", tx: "1", puncture: "1,1,1,0" })).toBe(
    "(5,7), punctured 1110, 1 antenna",
  );
});

test("a label names what its link changes of the channel", () => {
  expect(labelOf({ code: "tsc-qpsk-4", blocks: "fast", kFactor: "3" })).toBe(
    "tsc-qpsk-4, fast fading, kFactor=3",
  );
});

test.each([
  [{ code: "umts-recursive" }],
  [{ code: "umts-recursive", events: "single", frameLength: 4 }],
  [{ code: "ccsds-rate-1-2", deltaH: 10 }],
  [{ code: "uncoded" }],
  [{ generators: "5,7", termination: "truncated" }],
  [{ generators: "5,7", termination: "tailbiting", events: "single", frameLength: 40 }],
  [{ generators: "7,5", feedback: "7", termination: "tailbiting", events: "single", frameLength: 8 }],
])("the paths drawn for %j carry the bits that /v1/encode gives for the witness", async (query) => {
  const { code, channel, witness } = await get("/v1/analysis", { deltaH: 6, ...query });
  const trellis = await post("/v1/trellis", { code });
  const paths = witnessPaths(trellis, witness, channel.frameLength);
  expect(paths.sent.some((hop, step) => differ(hop, paths.decided[step]))).toBe(true);
  for (const side of ["sent", "decided"]) {
    const bits = witness[side].padEnd(channel.frameLength - trellis.tail, "0");
    const { codedBits } = await post("/v1/encode", { code, bits });
    const width = codedBits.length / channel.frameLength;
    const drawn = paths[side].map(({ label }) => label.toString(2).padStart(width, "0")).join("");
    expect(drawn).toBe(codedBits.slice(width * paths.first, width * (paths.first + paths[side].length)));
  }
});
