import { drawKey, KEY_WIDTH, type Key } from "../../plotting/keys.ts";
import { svg, THEME } from "../dom.ts";

/** A legend's sample of a line, to stand before its name. */
export function keyPicture(key: Omit<Key, "text">): SVGElement {
  const box = { width: KEY_WIDTH, height: 14, viewBox: `0 -7 ${KEY_WIDTH} 14` };
  return svg("svg", { ...box, class: "key", "aria-hidden": "true" }, drawKey(key, svg, THEME));
}
