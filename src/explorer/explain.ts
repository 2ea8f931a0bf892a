/** Shows a term's meaning beside it, to a pointer, a finger or a keyboard. */
import { byId, html } from "./dom.ts";
import { GLOSSARY, type Term } from "./glossary.ts";

const EDGE = 8;

/** A small question mark, to stand after the words that it explains. */
export function explainer(term: Term, words: string): HTMLButtonElement {
  return html(
    "button",
    { type: "button", class: "explain", "data-term": term, "aria-label": `Explain: ${words}` },
    "?",
  );
}

/** Words that explain themselves. */
export function explained(term: Term, words: string): HTMLButtonElement {
  return html("button", { type: "button", class: "term", "data-term": term }, words);
}

function show(trigger: HTMLElement, tip: HTMLElement): void {
  tip.textContent = GLOSSARY[trigger.dataset.term as Term];
  tip.hidden = false;
  const { left, top, bottom } = trigger.getBoundingClientRect();
  const { clientWidth, clientHeight } = document.documentElement;
  const fitsBelow = bottom + tip.offsetHeight + EDGE < clientHeight;
  tip.style.left = `${scrollX + Math.max(EDGE, Math.min(left - EDGE, clientWidth - tip.offsetWidth - EDGE))}px`;
  tip.style.top = `${scrollY + (fitsBelow ? bottom + 2 : top - tip.offsetHeight - 2)}px`;
}

/** One element serves all terms. It is a live region, so a screen reader speaks it. */
export function bindExplanations(): void {
  const tip = byId("explanation");
  for (const holder of document.querySelectorAll<HTMLElement>("[data-explains]"))
    holder.after(explainer(holder.dataset.explains as Term, holder.textContent ?? ""));
  const follow = ({ target }: Event): void => {
    const trigger = (target as Element).closest<HTMLElement>("[data-term]");
    if (trigger) show(trigger, tip);
    else if (target !== tip) tip.hidden = true;
  };
  document.addEventListener("click", follow);
  document.addEventListener("pointerover", (event) => event.pointerType === "mouse" && follow(event));
  document.addEventListener("keydown", ({ key }) => {
    if (key === "Escape" || key === "Tab") tip.hidden = true;
  });
}
