import { parseHTML } from "linkedom";
import { simulationOperation } from "../../src/api/routes/simulation.ts";
import { PRESETS } from "../../src/explorer/presets.ts";
import { only } from "../../src/plotting/fields.ts";
import { marksOf } from "../../src/plotting/marks.ts";
import { createSeries } from "../../src/plotting/series.ts";
import { errorPlotFile } from "../../src/plotting/standalone.ts";
import { ask } from "../support/ask.ts";
import { inRoot, writeAtomically } from "../support/files.ts";

const WORK_PER_CURVE = 3e9;

export function blankDocument(): Document {
  return parseHTML("<html></html>").document as unknown as Document;
}

/** Draws the explorer's presets, which are the paper's plots, into docs/figures. */
export async function writeFigures(): Promise<void> {
  for (const { name, state } of PRESETS) {
    const all = state.codes.map((code, place) => createSeries(code, place));
    for (const { own, simulated } of all) {
      const query = { ...only(state.setup, ["rx", "blocks", "ebN0"]), ...own };
      const { points } = await ask(simulationOperation, query, WORK_PER_CURVE);
      for (const point of points) simulated.set(point.ebN0, point);
    }
    writeAtomically(
      inRoot(`docs/figures/${name}.svg`),
      errorPlotFile({ marks: marksOf(all, state.curves), view: state.view }, blankDocument()),
    );
  }
}
