import { existsSync, readdirSync, readFileSync } from "node:fs";
import { type PackedWinners, packWinners } from "../../src/catalog/winners/packing.ts";
import { WINNERS_FILE } from "../../src/catalog/winners/schema.ts";
import { inRoot, writeAtomically } from "../support/files.ts";

/** The folders of tables/ that are versions, oldest first. */
export function tableFolders(): string[] {
  return readdirSync(inRoot("tables"))
    .filter((name) => /^v\d+$/.test(name))
    .sort((a, b) => Number(a.slice(1)) - Number(b.slice(1)))
    .map((name) => inRoot("tables", name));
}

function packedWinners(path: string): PackedWinners | null {
  return existsSync(path) ? packWinners(JSON.parse(readFileSync(path, "utf8"))) : null;
}

/** Writes build/tables.json: the text of each table version's files. Rows that versions share are there once. */
export function buildTables(): void {
  const folders = tableFolders();
  const rowsOf = (folder: string): string => readFileSync(`${folder}/codes.json`, "utf8");
  const rows = [...new Set(folders.map(rowsOf))];
  const versions = folders.map((folder) => ({
    manifest: readFileSync(`${folder}/manifest.json`, "utf8"),
    rows: rows.indexOf(rowsOf(folder)),
    winners: packedWinners(`${folder}/${WINNERS_FILE}`),
  }));
  writeAtomically(inRoot("build/tables.json"), `${JSON.stringify({ rows, versions })}\n`);
}
