import { formatCsv } from "../api/csv.ts";
import type { CsvRow } from "../api/operation.ts";
import { type Curve, MEASURES, marksOf } from "../plotting/marks.ts";
import type { Series } from "../plotting/series.ts";

/** Columns keep their places for good, so a new one goes at the end. */
const COLUMNS = [
  "code",
  "curve",
  "ebN0",
  "fer",
  "ferLow",
  "ferHigh",
  "ber",
  "berLow",
  "berHigh",
  "snr",
  "esN0",
];

/** A row for each point of each curve, with both error rates and all three ratios, whichever are plotted. */
export function curvesCsv(all: readonly Series[], curves: readonly Curve[]): string {
  const rows = new Map<string, CsvRow>();
  for (const measure of MEASURES) {
    for (const { colour, label, curve, ebN0, snr, esN0, value, low, high } of marksOf(all, curves, measure)) {
      const key = String([colour, curve, ebN0]);
      const rates = { [measure]: value, [`${measure}Low`]: low, [`${measure}High`]: high };
      rows.set(key, { ...rows.get(key), code: label, curve, ebN0, snr, esN0, ...rates });
    }
  }
  return formatCsv([Object.fromEntries(COLUMNS.map((name) => [name, undefined])), ...rows.values()]);
}
