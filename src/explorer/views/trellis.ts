import type { Reply } from "../../client/index.ts";
import { html, svg } from "../dom.ts";
import { differ, type Hop, witnessPaths } from "./witness-paths.ts";

/** With more branches than this in a step, only the two paths are drawn. */
const MOST_BRANCHES = 64;

/** Long inputs are shown by their ends, where a frame without a tail has its weakest events. */
function shortened(bits: string): string {
  return bits.length <= 48 ? bits : `${bits.slice(0, 16)}…${bits.slice(-16)}`;
}

/** The trellis, with the sent and the decided path of the witness. */
export function drawTrellis(trellis: Reply<"trellis">, analysis: Reply<"analyze">, colour: string): Node[] {
  const { witness, transmitDiversity } = analysis;
  if (!witness) return [html("p", { class: "hint" }, "A catastrophic code has error events without end.")];
  const { k } = trellis.code;
  const states = trellis.nextStates.length;
  const { sent, decided, first, isCut } = witnessPaths(trellis, witness, analysis.channel.frameLength);
  const steps = sent.length;
  const [width, height] = [420, Math.min(260, 40 + 50 * states)];
  const x = (step: number): number => 44 + (step * (width - 54)) / steps;
  const y = (state: number): number => 24 + (state * (height - 56)) / Math.max(1, states - 1);
  const segment = (step: number, from: number, to: number): string =>
    `M${x(step)} ${y(from)}L${x(step + 1)} ${y(to)}`;
  const path = (hops: readonly Hop[]): string =>
    hops.map(({ from, to }, step) => segment(step, from, to)).join("");
  const text = (at: number, level: number, content: string | number, anchor: string): SVGElement =>
    svg("text", { x: at, y: level, "text-anchor": anchor, fill: "var(--muted)", "font-size": 11 }, content);

  const whole = states * 2 ** k <= MOST_BRANCHES;
  const shownStates =
    states <= 16
      ? [...trellis.nextStates.keys()]
      : [0, states >> 2, states >> 1, (3 * states) >> 2, states - 1];
  const branches = sent.flatMap((_, step) =>
    whole ? trellis.nextStates.flatMap((row, from) => row.map((to) => segment(step, from, to))) : [],
  );
  const picture = svg(
    "svg",
    {
      viewBox: `0 0 ${width} ${height}`,
      width: "100%",
      role: "img",
      "aria-label": `The trellis, with the sent bits ${witness.sent} and the decided bits ${witness.decided}`,
    },
    ...sent.map(
      (_, step) =>
        differ(sent[step], decided[step]) &&
        svg("rect", {
          x: x(step),
          y: 14,
          width: x(1) - x(0) + 0.5,
          height: height - 36,
          fill: "var(--tint)",
        }),
    ),
    svg("path", {
      d: branches.join(""),
      stroke: "var(--field)",
      "stroke-opacity": 0.35,
      "stroke-width": 0.8,
    }),
    svg("path", { d: path(sent), stroke: "var(--text)", "stroke-width": 2.4, "stroke-linecap": "round" }),
    svg("path", {
      d: path(decided),
      stroke: colour,
      "stroke-width": 3,
      "stroke-dasharray": "7 4",
      class: "decided",
    }),
    ...shownStates.map((state) => text(32, y(state) + 4, state, "end")),
    ...[sent, decided].flatMap((hops) =>
      hops.map(({ to }, step) => svg("circle", { cx: x(step + 1), cy: y(to), r: 3, fill: "var(--text)" })),
    ),
    ...sent.map(
      (_, step) =>
        (steps <= 12 || step % 2 === 0) &&
        text((x(step) + x(step + 1)) / 2, height - 6, first + step, "middle"),
    ),
    text(32, 10, "state", "end"),
    text(32, height - 6, "step", "end"),
  );
  const caption = `Solid: ${shortened(witness.sent)} is sent. Dashed: ${shortened(witness.decided)} is decided. Their difference has rank ${transmitDiversity}, and no pair has less.`;
  return [
    picture,
    html("p", { class: "hint" }, caption, isCut && " They also differ after the steps that are drawn."),
  ];
}
