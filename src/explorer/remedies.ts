/** The ways on from a set-up that was refused. There is always at least one. */
import { ApiError } from "../client/index.ts";
import type { Fields } from "../plotting/fields.ts";
import { advisedChanges, changeText } from "./forms/advice.ts";
import { onTab, tabOf, withSetup } from "./questions.ts";
import { readState, type State } from "./state.ts";

export interface Remedy {
  readonly text: string;
  readonly patch: Partial<State>;
}

export function remediesFor(state: State, error: unknown): Remedy[] {
  if (!(error instanceof ApiError) || error.problem.status >= 429) return [{ text: "Try again", patch: {} }];
  const { setup } = state;
  const setting = (text: string, change: Fields): Remedy => ({
    text,
    patch: withSetup(state, change),
  });
  const tab = tabOf(state);
  const usual = readState(tab === "build" ? "" : "?best=1").setup;
  const faulty = (error.problem.errors ?? []).flatMap(({ parameter }) =>
    setup[parameter] ? [parameter] : [],
  );
  const isTooMuch = error.problem.status === 422;
  return [
    ...advisedChanges(error.message, setup).map((change) => setting(changeText(change), change)),
    ...faulty
      .filter((name) => usual[name] === "")
      .map((name) => setting(`Leave out ${name}`, { [name]: "" })),
    ...(isTooMuch && Number(setup.states) > 16 ? [setting("Use 16 states", { states: "16" })] : []),
    ...(isTooMuch && tab === "paper"
      ? [{ text: "Ask for a recommendation", patch: onTab(state, "build") }]
      : []),
    setting("Go back to the usual set-up", usual),
  ];
}
