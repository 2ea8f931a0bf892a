/** A reply's links, for someone who has a shell and no server. */
import { formatCommand } from "../../api/links.ts";
import { OPERATIONS } from "../../api/routes/index.ts";

export function parametersOf(link: string): Record<string, string> {
  return Object.fromEntries(new URLSearchParams(link.split("?")[1]));
}

/** @example commandOf("/v1/trellis?generators=5,7") // "pstc trellis --generators 5,7" */
export function commandOf(link: string): string {
  const [{ command }] = OPERATIONS.filter(({ path }) => path === link.split("?")[0]);
  return formatCommand(command, parametersOf(link));
}
