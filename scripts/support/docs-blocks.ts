import { readdirSync, readFileSync } from "node:fs";
import { inRoot, writeAtomically } from "./files.ts";

/** Replaces what stands between `<!-- tool:name -->` and `<!-- /tool -->` in the README and the docs, so that no figure is typed. */
export function fillBlock(tool: string, name: string, text: string): void {
  const pattern = new RegExp(`(<!-- ${tool}:${name} -->\n)[^]*?(<!-- /${tool} -->)`);
  const docs = readdirSync(inRoot("docs")).filter((entry) => entry.endsWith(".md"));
  for (const path of [inRoot("README.md"), ...docs.map((file) => inRoot("docs", file))]) {
    const page = readFileSync(path, "utf8");
    if (pattern.test(page))
      writeAtomically(
        path,
        page.replace(pattern, (_, open, close) => `${open}${text}\n${close}`),
      );
  }
}

export function markdownTable(
  header: readonly string[],
  rows: readonly (readonly (string | number)[])[],
): string {
  return [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}
