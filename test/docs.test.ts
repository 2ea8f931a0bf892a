// Runs the examples in the README and the docs. A `json` block after a command is part of its reply.
import { execFile } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { freePort, startServer } from "../scripts/support/dev-server.ts";
import { inRoot } from "../scripts/support/files.ts";

const run = promisify(execFile);
const pages = [
  "README.md",
  ...readdirSync(inRoot("docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const { scripts } = JSON.parse(readFileSync(inRoot("package.json"), "utf8"));
const servers = [];

beforeAll(async () => {
  const port = await freePort();
  servers.push(
    await startServer(process.execPath, [inRoot("dist/node/cli.js"), "serve", "--port", String(port)], port),
  );
});
afterAll(() => servers[0]?.stop());

test("no page, doc or source gives a command that would fetch the name pstc from a registry", () => {
  const sources = ["src", "scripts"].flatMap((folder) =>
    readdirSync(inRoot(folder), { recursive: true })
      .filter((name) => /\.\w+$/.test(name))
      .map((name) => join(folder, name)),
  );
  const fetching =
    /\b(npx|bunx|dlx|(npm|pnpm|yarn|bun) (exec|x|i|install|add|link))( -[\w-]*)* pstc(?![\w/-])/;
  expect([...pages, ...sources].filter((name) => fetching.test(readFileSync(inRoot(name), "utf8")))).toEqual(
    [],
  );
});

describe.each(pages)("%s", (page) => {
  const text = readFileSync(inRoot(page), "utf8");
  const blocks = [...text.matchAll(/^```(\w+)\n(.*?)^```/gms)].map(([, language, code]) => ({
    language,
    code,
  }));
  const examples = blocks.flatMap(({ language, code }, at) => {
    const expected = blocks[at + 1]?.language === "json" ? JSON.parse(blocks[at + 1].code) : undefined;
    if (language === "js") return [{ language, code }];
    const lines = language === "sh" ? code.replaceAll("\\\n", "").split("\n") : [];
    // Installing, serving and deploying have tests of their own.
    return lines
      .filter((line) => /^(curl|pstc (?!serve))/.test(line))
      .map((line) => ({ language, code: line, expected }));
  });

  test.each(examples.map((example) => [example.code.split("\n")[0], example]))(
    "%s",
    async (_, { language, code, expected }) => {
      const here = code.replaceAll("http://localhost:8787", servers[0].origin);
      const line = here
        .replace(/^curl/, "curl --fail-with-body --noproxy '*'")
        .replace(/^pstc/, `"${process.execPath}" dist/node/cli.js`);
      const words =
        language === "js"
          ? [process.execPath, ["--input-type=module", "--eval", here]]
          : ["sh", ["-c", line]];
      const { stdout } = await run(...words, { cwd: inRoot(), maxBuffer: 1e7 });
      expect(stdout).not.toBe("");
      if (expected) expect(JSON.parse(stdout)).toMatchObject(expected);
      for (const [, printed] of code.matchAll(/console\.log\(.*\); \/\/ (.*)/g))
        expect(stdout).toContain(printed);
    },
  );

  test("its links and npm scripts exist, and its generated tables are filled", () => {
    const links = [...text.matchAll(/\]\((?!https?:)([^)#]+)/g)].map(([, link]) => link);
    expect(links.filter((link) => !existsSync(join(dirname(inRoot(page)), link)))).toEqual([]);
    expect(
      [...text.matchAll(/npm run ([\w:-]+)/g)].map(([, name]) => name).filter((name) => !(name in scripts)),
    ).toEqual([]);
    expect(text).not.toMatch(/-->\n<!-- \//);
  });

  test("it holds no marker of a merge, even as the formatter rewrites one", () => {
    expect(text).not.toMatch(/<{7}|={7}|(> ?){7}/);
  });
});
