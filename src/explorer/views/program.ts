import type { Series } from "../../plotting/series.ts";
import { byId, setText } from "../dom.ts";
import { choiceLabel } from "../forms/form.ts";
import { LANGUAGES, snippet } from "../snippets.ts";
import type { Page, State } from "../state.ts";

export function bindProgram(page: Page): void {
  byId("languages").append(
    ...Object.keys(LANGUAGES).map((name) => choiceLabel("radio", "language", name, name)),
  );
  byId("languages").addEventListener("change", ({ target }) =>
    page.change({ language: (target as HTMLInputElement).value }),
  );
}

/** A program that fetches the selected link's simulated curve. */
export function showProgram({ language }: State, series: Series | undefined, ebN0: string | undefined): void {
  for (const radio of byId("languages").querySelectorAll("input")) radio.checked = radio.value === language;
  const query = series && (series.query ?? series.own);
  setText(byId("snippet"), query ? snippet(language, location.origin, { ...query, ebN0 }) : "");
}
