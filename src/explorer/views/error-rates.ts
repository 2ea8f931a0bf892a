import { ratiosAt } from "../../channel/signal-to-noise.ts";
import { recommendedTarget } from "../../plotting/answers.ts";
import { captionOf } from "../../plotting/caption.ts";
import { drawErrorPlot, type ErrorChart, type OwnPoint, type Target } from "../../plotting/error-plot.ts";
import {
  AXES,
  AXIS_NAMES,
  type Axis,
  CURVE_NAMES,
  CURVES,
  hasCurve,
  MEASURE_NAMES,
  MEASURES,
  type Measure,
  marksOf,
} from "../../plotting/marks.ts";
import { errorPlotFile } from "../../plotting/standalone.ts";
import { STROKES } from "../../plotting/style.ts";
import { curvesCsv } from "../curves-csv.ts";
import { byId, changeDetector, download, html, setText, THEME } from "../dom.ts";
import { explainer } from "../explain.ts";
import { choiceLabel, optionsOf } from "../forms/form.ts";
import { type Model, selectedSeries } from "../loader.ts";
import type { Page, State } from "../state.ts";
import { keyPicture } from "./key-picture.ts";

function targetOf({ setup, view }: State, { recommendation, series }: Model): Target | undefined {
  if (view.measure !== "fer") return undefined;
  if (recommendation) return recommendedTarget(recommendation, series[0], view.axis);
  const errorRate = Number(setup.targetFer);
  return errorRate >= 1e-15 && errorRate < 1 ? { errorRate } : undefined;
}

/** The user's points are those of the selected link, so its rate and antennas convert them to the plot's axis. */
function ownPointsOf(state: State, model: Model): OwnPoint[] {
  const { measured, view } = state;
  const trellis = selectedSeries(state, model)?.trellis;
  if (!trellis && view.axis !== measured.axis) return [];
  const shifts = ratiosAt(0, trellis ?? { k: 1, tx: 1 });
  return measured.points[view.measure].map(([x, y]) => [x + shifts[view.axis] - shifts[measured.axis], y]);
}

function chartOf(state: State, model: Model): ErrorChart {
  const { curves, view } = state;
  const marks = marksOf(model.series, curves, view.measure);
  return { marks, view, target: targetOf(state, model), ownPoints: ownPointsOf(state, model) };
}

function hintOf({ question, curves }: State): string {
  return [
    "Point at a curve for its values. Bars are 95% intervals.",
    curves.some((curve) => curve !== "simulation" && curve !== "outage") &&
      "The bounds leave out distant codewords, so they are approximations.",
    question === "paper" && "Compare factors only at one δH and diversity.",
  ]
    .filter(Boolean)
    .join(" ");
}

/** The plot of error rates, with its switches and its exports. */
export class ErrorRatesView {
  private readonly isNew = changeDetector();
  private readonly measure = byId<HTMLSelectElement>("measure");
  private readonly axis = byId<HTMLSelectElement>("axis");
  private readonly alternatives = byId<HTMLInputElement>("alternatives");

  constructor(page: Page, model: () => Model) {
    const { measure, axis, alternatives } = this;
    measure.append(...optionsOf(MEASURES.map((name) => [name, MEASURE_NAMES[name].replace(" rate", "s")])));
    axis.append(...optionsOf(AXES.map((name) => [name, AXIS_NAMES[name]])));
    byId("view").addEventListener("change", () =>
      page.change({ view: { measure: measure.value as Measure, axis: axis.value as Axis } }),
    );
    byId("view").append(explainer("axis", "Eb/N0, SNR and Es/N0"));
    for (const curve of CURVES) {
      const name = CURVE_NAMES[curve];
      const choice = choiceLabel("checkbox", "curve", curve, keyPicture({ stroke: STROKES[curve] }), name);
      byId("curves").append(html("span", {}, choice, explainer(curve, name)));
    }
    byId("curves").addEventListener("change", () =>
      page.change({ curves: CURVES.filter((curve) => byId<HTMLInputElement>(`curve-${curve}`).checked) }),
    );
    alternatives.addEventListener("change", () => page.change({ showAlternatives: alternatives.checked }));
    byId("refine").addEventListener("click", () => page.change({ rounds: page.state().rounds + 1 }));
    byId("export-svg").addEventListener("click", () => {
      const file = errorPlotFile(chartOf(page.state(), model()), document, captionOf(model().series));
      download("pstc.svg", "image/svg+xml", file);
    });
    byId("export-csv").addEventListener("click", () =>
      download("pstc.csv", "text/csv", curvesCsv(model().series, page.state().curves)),
    );
  }

  showSwitches({ view, curves, question, showAlternatives }: State): void {
    this.measure.value = view.measure;
    this.axis.value = view.axis;
    this.alternatives.checked = showAlternatives;
    (this.alternatives.parentElement as HTMLElement).hidden = question !== "build";
    for (const curve of CURVES) {
      const box = byId<HTMLInputElement>(`curve-${curve}`);
      box.checked = curves.includes(curve);
      (box.closest("span") as HTMLElement).hidden = !hasCurve(view.measure, curve);
    }
  }

  show(state: State, model: Model): void {
    const plot = byId("plot");
    const [chart, width] = [chartOf(state, model), plot.clientWidth];
    if (this.isNew(chart, width)) plot.replaceChildren(drawErrorPlot(chart, { ...THEME, width }));
    plot.setAttribute("aria-busy", String(model.activity !== ""));
    setText(byId("status"), model.activity || hintOf(state));
    byId("refine").hidden = !model.series.some(({ canRefine }) => canRefine);
  }
}
