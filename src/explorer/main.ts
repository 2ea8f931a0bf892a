/** The explorer. The URL is its state: every control changes the URL, and the page is drawn from it. */
import { requests } from "./api.ts";
import { byId, changeDetector, html } from "./dom.ts";
import { bindExplanations } from "./explain.ts";
import { bindKnownLinks } from "./forms/known-links.ts";
import { OwnLinkForm } from "./forms/own-link.ts";
import { SetupForm } from "./forms/setup.ts";
import { load, loadKey, type Model, selectedSeries } from "./loader.ts";
import { PRESETS } from "./presets.ts";
import { type Page, readState, writeState } from "./state.ts";
import { AnswerView } from "./views/answer.ts";
import { CatalogView } from "./views/catalog.ts";
import { DetailsView } from "./views/details.ts";
import { EncoderView } from "./views/encoder.ts";
import { ErrorRatesView } from "./views/error-rates.ts";
import { LinksTable } from "./views/links-table.ts";
import { OwnPointsView } from "./views/own-points.ts";
import { bindProgram, showProgram } from "./views/program.ts";
import { TradeoffView } from "./views/tradeoff.ts";

// The catalog belongs to the paper's question.
if (location.hash === "#catalog" && !location.search) history.replaceState(null, "", "?best=1#catalog");

let state = readState(location.search);
let model: Model = { series: [], activity: "Loading…" };
let loading = new AbortController();
let drawPending = false;
const isNewLoad = changeDetector();

const page: Page = {
  state: () => state,
  change(patch) {
    const search = writeState({ ...state, ...patch });
    if (search !== location.search) history.pushState(null, "", search);
    show();
  },
};

const setupForm = new SetupForm(page);
const ownLinkForm = new OwnLinkForm(page);
const answer = new AnswerView(page);
const errorRates = new ErrorRatesView(page, () => model);
const linksTable = new LinksTable(page);
const ownPoints = new OwnPointsView(page);
const tradeoff = new TradeoffView(page, () => model);
const encoder = new EncoderView((code) => ownLinkForm.edit(code));
const details = new DetailsView(scheduleDraw);
const catalog = new CatalogView(page);

/** Shows what has been loaded. It runs for every point that arrives, so each view redraws only what has changed. */
function draw(): void {
  drawPending = false;
  const chosen = selectedSeries(state, model);
  setupForm.showError(model.setupError);
  for (const view of [answer, errorRates, linksTable, ownPoints, tradeoff]) view.show(state, model);
  encoder.show(chosen, model.activity !== "");
  for (const id of ["theory", "program"]) byId(id).hidden = !chosen && model.activity === "";
  details.show(state, chosen);
  showProgram(state, chosen, model.axis);
}

function scheduleDraw(): void {
  if (!drawPending) requestAnimationFrame(draw);
  drawPending = true;
}

/** Shows the state that the URL holds, and starts to load what it needs. */
function show(): void {
  state = readState(location.search);
  for (const view of [setupForm, ownLinkForm, catalog]) view.show(state);
  errorRates.showSwitches(state);
  if (isNewLoad(loadKey(state)) || model.setupError) {
    loading.abort();
    loading = new AbortController();
    model = { series: [], activity: "Loading…" };
    byId("plot").setAttribute("aria-busy", "true");
    void load(state, model, requests, scheduleDraw, loading.signal);
  }
  scheduleDraw();
}

bindKnownLinks(page);
bindProgram(page);
bindExplanations();
byId("presets").append(
  ...PRESETS.map(({ title, state }) => html("li", {}, html("a", { href: `/${writeState(state)}` }, title))),
);
addEventListener("popstate", show);
new ResizeObserver(scheduleDraw).observe(byId("plot"));
show();
