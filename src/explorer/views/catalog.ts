import type { Reply } from "../../client/index.ts";
import type { Fields } from "../../plotting/fields.ts";
import { messageOf } from "../../plotting/loading/requests.ts";
import { requests } from "../api.ts";
import { button, byId, changeDetector, figure, html, tableParts } from "../dom.ts";
import { explained } from "../explain.ts";
import { fieldElement, readForm, writeForm } from "../forms/form.ts";
import { FILTERS, type Page, type State } from "../state.ts";

type Row = Reply<"codes">["codes"][number];

/** Laying out every row would hold up the plot on a slow device, so the rest wait for a click. */
const FIRST_ROWS = 40;
const TITLES = {
  tx: "Transmit",
  modulation: "Modulation",
  k: "k",
  states: "States",
  blocks: "Blocks",
  rx: "Receive",
  optimality: "Optimality",
} as const;

function cellOf({ code: { tx, modulation, k, states }, channel: { blocks, rx } }: Row): Fields {
  return Object.fromEntries(
    Object.entries({ tx, modulation, k, states, blocks, rx }).map(([name, value]) => [name, String(value)]),
  );
}

/** The paper's optimum of every tabled set-up, as a table to filter. It is loaded when it is first shown. */
export class CatalogView {
  private rows: { row: Row; fields: Fields }[] = [];
  private loading: Promise<void> | undefined;
  private readonly form = byId<HTMLFormElement>("filters");
  private readonly isNewFilter = changeDetector();
  private readonly page: Page;

  constructor(page: Page) {
    this.page = page;
    this.form.addEventListener("change", () => page.change({ filters: readForm(this.form) }));
    byId("catalog-more").addEventListener("click", () => this.draw(this.rows.length));
  }

  show({ question, filters }: State): void {
    byId("catalog").hidden = question !== "paper";
    if (question !== "paper") return;
    this.loading ??= this.load();
    if (this.isNewFilter(filters) && this.rows.length > 0) this.draw();
  }

  private async load(): Promise<void> {
    try {
      const { codes } = await requests.ask(["codes"], (api) => api.codes());
      this.rows = codes.map((row) => ({ row, fields: { ...cellOf(row), optimality: row.optimality } }));
    } catch (error) {
      byId("catalog-count").textContent = messageOf(error);
      return;
    }
    for (const name of FILTERS) {
      const values = [...new Set(this.rows.map(({ fields }) => fields[name]))].sort((a, b) =>
        a.localeCompare(b, "en", { numeric: true }),
      );
      this.form.append(
        fieldElement(this.form, { name, label: TITLES[name], choices: [["", "any"], ...values] }),
      );
    }
    this.draw();
    // The browser looked for this anchor while the page was still empty.
    if (location.hash === "#catalog") byId("catalog").scrollIntoView();
  }

  private choose(cell: Fields): void {
    const setup = { ...this.page.state().setup, ...cell, ebN0: "", rankBy: "bound", tables: "" };
    this.page.change({ setup, showBest: true, codes: [], selected: 0, rounds: 1 });
    byId("answer-title").scrollIntoView({ block: "center" });
    byId("answer-title").focus({ preventScroll: true });
  }

  private draw(mostRows: number = FIRST_ROWS): void {
    const { filters } = this.page.state();
    writeForm(this.form, filters);
    const matching = this.rows.filter(({ fields }) =>
      FILTERS.every((name) => !filters[name] || filters[name] === fields[name]),
    );
    const rows = matching.slice(0, mostRows).map(({ row, fields }) => {
      const generators = String(row.code.generators);
      const choose = button("", () => this.choose(cellOf(row)), {
        class: "mono",
        "aria-label": `Plot ${generators}`,
      });
      choose.append(...generators.split(/(?<=,)/).flatMap((word) => [word, html("wbr")]));
      return [
        choose,
        ...FILTERS.slice(0, -1).map((name) => fields[name]),
        row.diversity,
        figure(row.performanceFactor),
        row.deltaH,
        row.requiredEbN0?.value.toFixed(1),
        row.optimality === "proven" ? "proven" : "best found",
      ];
    });
    const header = [
      "Generators",
      "Tx",
      "Modulation",
      "k",
      "States",
      "Blocks",
      "Rx",
      explained("diversity", "Diversity"),
      explained("factor", "Factor"),
      explained("deltaH", "δH"),
      explained("required", "dB for 1%"),
      explained("optimality", "Optimality"),
    ];
    byId("catalog-table").replaceChildren(...tableParts(header, rows));
    byId("catalog-more").hidden = rows.length === matching.length;
    byId("catalog-more").textContent = `Show all ${matching.length}`;
    byId("catalog-count").textContent =
      `${matching.length} of ${this.rows.length} set-ups. Choose a code to plot it.`;
  }
}
