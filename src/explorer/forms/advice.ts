import type { Fields } from "../../plotting/fields.ts";

const MOST_OFFERS = 3;

/**
 * The changes that a refusal advises, such as "Add tx=1", as far as a form with the `current` values can make them.
 * What the message only repeats of the request is no change, and neither is a part of a URL.
 */
export function advisedChanges(message: string, current: Fields): Fields[] {
  const spelled = message.match(/(?<![?&\w])\w+=[^\s&]+(?:&\w+=[^\s&]+)*/g) ?? [];
  return [...new Set(spelled.map((text) => text.replace(/[.,;:]+$/, "")))]
    .map((text): Fields => Object.fromEntries(text.split("&").map((pair) => pair.split("="))))
    .filter((change) => Object.keys(change).every((name) => Object.hasOwn(current, name)))
    .filter((change) => Object.entries(change).some(([name, value]) => current[name] !== value))
    .slice(0, MOST_OFFERS);
}

export function changeText(change: Fields): string {
  return `Use ${Object.entries(change)
    .map((pair) => pair.join("="))
    .join(" and ")}`;
}
