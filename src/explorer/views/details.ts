import type { Reply } from "../../client/index.ts";
import { codeFields } from "../../plotting/fields.ts";
import { messageOf } from "../../plotting/loading/requests.ts";
import type { Series } from "../../plotting/series.ts";
import { requests } from "../api.ts";
import { byId, changeDetector, figure, html, scroller, THEME, tableParts } from "../dom.ts";
import { explained } from "../explain.ts";
import type { State } from "../state.ts";
import { figureList } from "./figure-list.ts";
import { drawTrellis } from "./trellis.ts";

const TERMS = 7;

function termsTable({ terms, totalTerms, deltaH, transmitDiversity }: Reply<"gtf">): Node[] {
  const rows = terms.map(({ rank, eigenvalueProduct, weight, hammingDistance, blocks }) => [
    blocks
      .map(({ eigenvalues }) => eigenvalues.map((value) => Number(value.toPrecision(3))).join(", "))
      .join(" | "),
    ...[rank, eigenvalueProduct, weight, hammingDistance].map(figure),
  ]);
  return [
    scroller(
      "Terms",
      html(
        "table",
        {},
        ...tableParts(["Eigenvalues", "Rank", explained("product", "Πλ"), "Weight", "Distance"], rows),
      ),
    ),
    html(
      "p",
      { class: "hint" },
      `The first ${terms.length} of ${totalTerms} terms up to distance ${deltaH}. Those that look alike differ in their matrices.`,
      terms[0]?.rank > transmitDiversity &&
        ` The terms of the least rank, ${transmitDiversity}, lie further out than one request can list.`,
    ),
  ];
}

function meritList({ diversity, transmitDiversity, channel, ...analysis }: Reply<"analyze">): Node[] {
  if (analysis.catastrophic) return [];
  return [
    ...figureList([
      ["diversity", "Diversity", `${figure(diversity)} = ${figure(transmitDiversity)} × ${channel.rx}`],
      ["freeDistance", "Free distance", figure(analysis.freeDistance)],
      ["factor", "Performance factor", figure(analysis.performanceFactor)],
      ["deltaH", "δH", figure(analysis.deltaH)],
      ["product", "Least Πλ", figure(analysis.minEigenvalueProduct)],
    ]),
    ...analysis.warnings.map(({ message }) => html("p", { class: "hint" }, message)),
  ];
}

/** The selected link in the paper's terms. They are computed only while their fold is open. */
export class DetailsView {
  private readonly fold = byId<HTMLDetailsElement>("theory");
  private readonly isNewQuestion = changeDetector();
  private readonly isNewLink = changeDetector();
  private loading = new AbortController();

  constructor(redraw: () => void) {
    this.fold.addEventListener("toggle", redraw);
  }

  show({ question }: State, series: Series | undefined): void {
    if (this.isNewQuestion(question)) this.fold.open = question === "paper";
    byId("theory-link").textContent = series?.label ?? "";
    // For the paper's question the loader analyses every link, and the table shows the figures.
    const isReady = question === "build" || series?.analysis !== undefined;
    const query = this.fold.open && isReady ? series?.stillQuery : undefined;
    if (!this.isNewLink(query, series?.analysis?.links.self, series?.colour)) return;
    this.loading.abort();
    this.loading = new AbortController();
    const options = { signal: this.loading.signal };
    const panel = async (id: string, draw: () => Promise<Node[]>): Promise<void> => {
      byId(id).replaceChildren();
      const nodes = query
        ? await draw().catch((error) => [html("p", { class: "hint" }, messageOf(error))])
        : [];
      if (!options.signal.aborted) byId(id).replaceChildren(...nodes);
    };
    const analysis =
      query && (series?.analysis ?? requests.ask(["analyze", query], (api) => api.analyze(query, options)));
    void panel("merit", async () => (analysis && question === "build" ? meritList(await analysis) : []));
    void panel("trellis", async () => {
      const known = (await analysis) as Reply<"analyze">;
      const link = codeFields(known.code);
      const trellis = await requests.ask(["trellis", link], (api) => api.trellis(link, options));
      return drawTrellis(trellis, known, THEME.colour(series?.colour ?? 0));
    });
    void panel("terms", async () => {
      if ((await analysis)?.catastrophic)
        return [html("p", { class: "hint" }, "A catastrophic code has no finite list of terms.")];
      return termsTable(
        await requests.ask(["gtf", query], (api) => api.gtf({ ...query, limit: TERMS }, options)),
      );
    });
  }
}
