/** Splits pasted text into rows of cells, and reads a cell's number, as spreadsheets and programs write them. */
import { dsvFormat } from "d3-dsv";
import { numberOf, tidy } from "../../api/input/text.ts";

export interface Row {
  /** Counted from 1, for messages. */
  readonly line: number;
  readonly cells: readonly string[];
}

/** NaN unless the cell is a number. It may have a decimal comma, a unit, a per cent sign or a power of ten. */
export function numberIn(cell: string): number {
  const text = cell.replace(/^'|\s|db$/gi, "").replace(/^([+-]?\d*),(?=\d)/, "$1.");
  if (text.endsWith("%")) return Number((numberIn(text.slice(0, -1)) / 100).toPrecision(12));
  const [, digits = "1", exponent] = /^(?:(.+)[x×*·⋅])?10\^[({]?([+-]?\d+)[)}]?$/.exec(text) ?? [];
  return numberOf(exponent === undefined ? text : `${digits}e${exponent}`);
}

function split(line: string, separator: string): string[] {
  if (separator === " ")
    return line
      .trim()
      .replace(/ +(?=%|db\b|[([]db|error rate)|(?<=error) (?=rate)/gi, "")
      .split(/\s+/);
  return (dsvFormat(separator).parseRows(line)[0] ?? []).map((cell) => cell.trim());
}

/**
 * The separator under which the most lines hold several numbers. Among equals the comma comes last, since it may be a
 * decimal sign: "4,5 0,01" is two numbers.
 */
function separatorOf(lines: readonly string[]): string {
  const score = (separator: string): number =>
    lines.filter((line) => split(line, separator).filter((cell) => !Number.isNaN(numberIn(cell))).length >= 2)
      .length;
  const isList = (separator: string): boolean =>
    separator === " " && lines.some((line) => /\d, +[-\d.]/.test(line));
  return ["\t", ";", "|", " ", ","]
    .map((separator) => ({ separator, score: isList(separator) ? 0 : score(separator) }))
    .reduce((best, other) => (other.score > best.score ? other : best)).separator;
}

/** The rows that are not empty. The brackets of a printed matrix are dropped, and so are numbers that are commented out. */
export function rowsOf(text: string): Row[] {
  const lines = text.split(/\r\n|[\r\n]/).map((line) =>
    line
      .split("\t")
      .map(tidy)
      .join("\t")
      .replace(/^[#%]+\s*[-+.\d].*|^[#%]+ +/, "")
      .replace(/^[[( ]+(?=[-+.\d])|(?<=[\d.]) *[\])]+[,;]?$/g, ""),
  );
  const separator = separatorOf(lines);
  return lines
    .map((line, index) => ({ line: index + 1, cells: split(line, separator) }))
    .filter(({ cells }) => cells.some(Boolean));
}
