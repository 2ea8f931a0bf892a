/** How far the user's points lie to the right of a curve, at equal error rates. */
import type { OwnPoint } from "../../plotting/error-plot.ts";

/** Above this error rate a curve is nearly flat, and the least noise moves a point by decibels. */
const HIGHEST_RATE = { fer: 0.6, ber: 0.1 } as const;
const LEAST_POINTS = 2;
/** In dB: what the noise of two simulations and reading between points may add up to. */
const SCATTER = 0.5;

export interface Offset {
  /** The median, in dB. */
  readonly size: number;
  /** At the highest and at the lowest error rate. */
  readonly ends: readonly [number, number];
  readonly isConstant: boolean;
  readonly count: number;
}

/** Where a curve first falls through an error rate, by a straight line on the logarithmic plot. */
function crossing(curve: readonly OwnPoint[], errorRate: number): number | undefined {
  const at = curve.findIndex(
    ([, rate], index) => index > 0 && rate <= errorRate && errorRate < curve[index - 1][1],
  );
  if (at < 0) return undefined;
  const [[x0, y0], [x1, y1]] = [curve[at - 1], curve[at]];
  return x0 + ((x1 - x0) * Math.log(y0 / errorRate)) / Math.log(y0 / y1);
}

/** Both lists rise in their decibels. There is no offset unless enough points share their error rates with the curve. */
export function offsetOf(
  points: readonly OwnPoint[],
  curve: readonly OwnPoint[],
  measure: keyof typeof HIGHEST_RATE,
): Offset | undefined {
  const offsets = points.flatMap(([decibels, errorRate]) => {
    const place = errorRate <= HIGHEST_RATE[measure] ? crossing(curve, errorRate) : undefined;
    return place === undefined ? [] : [decibels - place];
  });
  const count = offsets.length;
  if (count < LEAST_POINTS) return undefined;
  const sorted = offsets.toSorted((a, b) => a - b);
  const size = (sorted[Math.floor((count - 1) / 2)] + sorted[Math.floor(count / 2)]) / 2;
  // One point in five may stray: a simulation's last often rests on a few errors.
  const strays = offsets.filter((offset) => Math.abs(offset - size) > SCATTER).length;
  return { size, ends: [offsets[0], offsets[count - 1]], isConstant: strays <= count / 5, count };
}
