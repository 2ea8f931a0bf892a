/** `npm run write-examples` runs the examples whose output depends on the tables, and writes it into the README and the guide. */
import { execFileSync } from "node:child_process";
import { fillBlock } from "./support/docs-blocks.ts";
import { inRoot } from "./support/files.ts";

const RECOMMEND = "pstc recommend --tx 2 --rx 2 --rate 2 --states 16";

function paragraphsOf(command: string): string[] {
  const words = command.replaceAll('"', "").split(" ").slice(1);
  const env = { ...process.env, COLUMNS: "100" };
  const output = execFileSync(process.execPath, [inRoot("dist/node/cli.js"), ...words], {
    encoding: "utf8",
    env,
  });
  return output.trimEnd().split("\n\n");
}

/** Writes the command and the paragraphs of its output from `from` to before `to`, and returns the whole output. */
function writeExample(name: string, command: string, from: number = 0, to?: number): string {
  const paragraphs = paragraphsOf(command);
  const shown = paragraphs.slice(from, to).join("\n\n");
  fillBlock("example", name, `\`\`\`sh\n${command}\n\`\`\`\n\n\`\`\`text\n${shown}\n\`\`\``);
  return paragraphs.join("\n\n");
}

writeExample("recommendation", RECOMMEND, 0, 1);
writeExample("lookup", "pstc best --tx 2 --rx 2 --modulation qpsk --k 2 --states 4", 0, 1);

writeExample("ask", RECOMMEND);
writeExample("tradeoff", "pstc tradeoff --tx 4 --rx 2 --rate 2 --states 64", 0, 3);
const correlated = writeExample("correlated", `${RECOMMEND} --txCorrelation 0.7`, 0, 2);
const [simulate] = /pstc simulate .*/.exec(correlated) as string[];
writeExample(
  "frame",
  `${simulate.replace(/ --frameLength \d+/, "")} --frameLength 600 --targetFer 0.01`,
  0,
  1,
);
