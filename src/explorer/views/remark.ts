/** A note or a warning of the API, fitted to the page: what it tells a program to send becomes a button. */
import type { Child } from "../../plotting/elements.ts";
import { button, html } from "../dom.ts";
import { advisedChanges, changeText } from "../forms/advice.ts";
import { onTab, withSetup } from "../questions.ts";
import type { Page } from "../state.ts";

const TO_RECOMMENDATION = / links\.recommendation has it\.$/;
const TO_OTHER_SETUP = / (Send \S+ to see it|rankBy=simulation puts it first)\.$/;
const TO_OTHER_SCHEME = /\bsend scheme=\w+/;
const ROUTINE =
  /^(Links are compared|The table does not have|These were forecast|Each antenna scheme|rate is the whole)/;
const COMMAND = /(?<=: )pstc \w+ --.*$/;

/** The fields of a reply that messages name, in the page's words. */
function inPlainWords(text: string): string {
  return text
    .replace(/\boutageEbN0 is null/, "No outage limit is stated")
    .replace(/\brequiredEbN0 is null/, "No Eb/N0 is stated for the target")
    .replace(/\brequiredEbN0\b/g, "the Eb/N0")
    .replace(/\bthe upper limit of ferInterval\b/, "the upper limit (▽)");
}

/** Whether a recommendation's note only tells how it was found. Any other may bear on whether it answers the user's question. */
export function isRoutine(note: string): boolean {
  return ROUTINE.test(note);
}

export function remarkParts(text: string, page: Page): Child[] {
  if (TO_RECOMMENDATION.test(text))
    return [
      text.replace(TO_RECOMMENDATION, " "),
      button("Show it", () => page.change(onTab(page.state(), "build"))),
    ];
  const [change] = advisedChanges(TO_OTHER_SETUP.exec(text)?.[0] ?? "", page.state().setup);
  if (change)
    return [
      text.replace(TO_OTHER_SETUP, " "),
      button("Show it", () => page.change(withSetup(page.state(), change))),
    ];
  const [limit] = advisedChanges(TO_OTHER_SCHEME.exec(text)?.[0] ?? "", page.state().setup);
  if (limit)
    return [`${text} `, button(changeText(limit), () => page.change(withSetup(page.state(), limit)))];
  const [command] = COMMAND.exec(text) ?? [];
  return [inPlainWords(text.replace(COMMAND, "")), command && html("code", {}, command)];
}
