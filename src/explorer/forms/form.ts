/** Builds, reads and fills the page's forms. */
import type { Fields } from "../../plotting/fields.ts";
import { html } from "../dom.ts";
import { explainer } from "../explain.ts";
import type { Term } from "../glossary.ts";

export type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;
export type Choice = string | number | readonly [value: string, text: string];

/** A list to choose from if it has `choices`, and otherwise a place to type. */
export interface Field {
  readonly name: string;
  readonly label: string;
  readonly term?: Term;
  readonly choices?: readonly Choice[];
  readonly placeholder?: string;
  readonly suggestions?: readonly string[];
  readonly size?: "wide" | "lines";
}

export function controlsOf(form: HTMLFormElement): Control[] {
  return [...form.querySelectorAll<Control>("input, select, textarea")];
}

export function optionsOf(choices: readonly Choice[]): HTMLOptionElement[] {
  return choices.map((choice) =>
    typeof choice === "object" ? html("option", { value: choice[0] }, choice[1]) : html("option", {}, choice),
  );
}

export function fieldElement(form: HTMLFormElement, field: Field): HTMLElement {
  const { name, label, term, choices, placeholder, suggestions, size } = field;
  const id = `${form.id}-${name}`;
  const typed = { id, name, placeholder, autocomplete: "off", autocapitalize: "off", spellcheck: "false" };
  const control = choices
    ? html("select", { id, name }, ...optionsOf(choices))
    : size === "lines"
      ? html("textarea", { ...typed, rows: 5 })
      : html("input", { ...typed, list: suggestions && `${id}-suggestions` });
  return html(
    "div",
    { class: size ? "field wide" : "field" },
    html("div", {}, html("label", { for: id }, label), term && explainer(term, label)),
    control,
    suggestions && html("datalist", { id: `${id}-suggestions` }, ...optionsOf(suggestions)),
  );
}

export function fieldGrid(form: HTMLFormElement, fields: readonly Field[]): HTMLElement {
  return html("div", { class: "fields" }, ...fields.map((field) => fieldElement(form, field)));
}

/** Hides the named fields, and shows all others. */
export function hideFields(form: HTMLFormElement, names: readonly string[]): void {
  for (const control of controlsOf(form))
    (control.closest(".field") as HTMLElement).hidden = names.includes(control.name);
}

/** The fields that are not hidden. Those in a closed fold count. */
export function readForm(form: HTMLFormElement): Fields {
  const shown = controlsOf(form).filter((control) => !control.closest("[hidden]"));
  return Object.fromEntries(shown.map(({ name, value }) => [name, value.trim()]));
}

/** Fills the fields that are named. A value that a list lacks is added to it, so that the form shows what was asked. */
export function writeForm(form: HTMLFormElement, fields: Fields): void {
  for (const control of controlsOf(form)) {
    const value = fields[control.name];
    if (value === undefined) continue;
    if (
      control instanceof HTMLSelectElement &&
      ![...control.options].some((option) => option.value === value)
    )
      control.append(...optionsOf([value]));
    control.value = value;
  }
}

export function onSubmit(form: HTMLFormElement, handle: () => unknown): void {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    handle();
  });
}

export function choiceLabel(
  type: "checkbox" | "radio",
  name: string,
  value: string,
  ...children: (Node | string)[]
): HTMLLabelElement {
  return html("label", {}, html("input", { type, name, value, id: `${name}-${value}` }), ...children);
}
