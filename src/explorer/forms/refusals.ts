/** Shows why a request was refused beside the field at fault, with a button for each change that the API advises. */
import { ApiError } from "../../client/index.ts";
import { messageOf } from "../../plotting/loading/requests.ts";
import { button, html } from "../dom.ts";
import { advisedChanges, changeText } from "./advice.ts";
import { type Control, controlsOf, readForm, writeForm } from "./form.ts";

function noteOf(form: HTMLFormElement, message: string, id?: string): HTMLElement {
  const offers = advisedChanges(message, readForm(form)).map((change) =>
    button(changeText(change), () => {
      writeForm(form, change);
      form.requestSubmit();
    }),
  );
  return html(
    "div",
    { class: "error", "data-refusal": true },
    html("p", { id, role: "alert" }, message),
    offers.length > 0 && html("div", { class: "actions" }, ...offers),
  );
}

function placeUnder(control: Control, note: HTMLElement): void {
  control.closest("details")?.setAttribute("open", "");
  // The note spans the row, so it goes after the row's last field.
  let last = control.closest(".field") as Element;
  const top = (element: Element): number => element.getBoundingClientRect().top;
  while (last.nextElementSibling && top(last.nextElementSibling) === top(last))
    last = last.nextElementSibling;
  last.after(note);
}

/** Clears the form's refusals, and shows this one if there is one. `fallback` names the field for faults that name none of them. */
export function showRefusal(form: HTMLFormElement, error: unknown, fallback?: string): void {
  for (const old of form.querySelectorAll("[data-refusal]")) old.remove();
  const controls = controlsOf(form);
  for (const control of controls)
    for (const name of ["aria-invalid", "aria-describedby"]) control.removeAttribute(name);
  if (!error) return;
  const faults = (error instanceof ApiError && error.problem.errors) || [
    { parameter: "", message: messageOf(error) },
  ];
  for (const { parameter, message } of faults) {
    const control = [parameter, fallback]
      .map((name) => controls.find((field) => field.name === name && !field.closest("[hidden]")))
      .find(Boolean);
    if (!control) {
      form.append(noteOf(form, message));
      continue;
    }
    placeUnder(control, noteOf(form, message, `${control.id}-error`));
    control.setAttribute("aria-invalid", "true");
    control.setAttribute("aria-describedby", `${control.id}-error`);
  }
}
