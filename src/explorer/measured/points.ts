/** The user's own points, and their form in the explorer's URL. */
import type { OwnPoint } from "../../plotting/error-plot.ts";
import { AXES, type Axis, MEASURES, type Measure } from "../../plotting/marks.ts";

export const MOST_POINTS = 200;
/** The API's range in dB, and the least error rate that it takes as a target. */
export const DECIBEL_RANGE = [-30, 100] as const;
const LEAST_RATE = 1e-18;

export interface Measured {
  /** The ratio that the points' decibels are said to be. */
  readonly axis: Axis;
  readonly points: Readonly<Record<Measure, readonly OwnPoint[]>>;
}

export function isPlottable([decibels, errorRate]: OwnPoint): boolean {
  return (
    decibels >= DECIBEL_RANGE[0] && decibels <= DECIBEL_RANGE[1] && errorRate >= LEAST_RATE && errorRate <= 1
  );
}

/** `my-fer=4:0.2,6:0.08&my-axis=snr` */
export function readMeasured(query: URLSearchParams): Measured {
  const pointsOf = (measure: Measure): OwnPoint[] =>
    (query.get(`my-${measure}`) ?? "")
      .split(",")
      .map((pair): OwnPoint => [Number(pair.split(":")[0]), Number(pair.split(":")[1])])
      .filter(isPlottable)
      .slice(0, MOST_POINTS);
  return {
    axis: AXES.find((axis) => axis === query.get("my-axis")) ?? "ebN0",
    points: { fer: pointsOf("fer"), ber: pointsOf("ber") },
  };
}

export function writeMeasured({ axis, points }: Measured): string[][] {
  const pairs = MEASURES.filter((measure) => points[measure].length > 0).map((measure) => [
    `my-${measure}`,
    points[measure].map((point) => point.join(":")).join(","),
  ]);
  return pairs.length > 0 && axis !== "ebN0" ? [...pairs, ["my-axis", axis]] : pairs;
}

export const NOTHING_MEASURED: Measured = { axis: "ebN0", points: { fer: [], ber: [] } };
