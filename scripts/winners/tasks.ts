import { Checkpoint } from "../precompute/checkpoint.ts";
import type { Task, Tasks } from "./worker.ts";

export type Run = <Kind extends keyof Tasks>(
  kind: Kind,
  input: Tasks[Kind]["input"],
) => Promise<Tasks[Kind]["result"]>;

/** Runs each task at most once: its result comes from the checkpoint, or goes there before it is used. */
export function throughCheckpoint(
  checkpoint: Checkpoint,
  execute: (task: Task) => Promise<{ result: unknown; seconds: number }>,
): Run {
  const running = new Map<string, Promise<void>>();
  return async <Kind extends keyof Tasks>(kind: Kind, input: Tasks[Kind]["input"]) => {
    const task = { kind, input } as Task;
    const key = Checkpoint.keyOf(task);
    if (checkpoint.get(key) === undefined) {
      if (!running.has(key))
        running.set(
          key,
          execute(task).then(({ result, seconds }) => checkpoint.put(key, result, seconds)),
        );
      await running.get(key);
    }
    return checkpoint.get(key) as Tasks[Kind]["result"];
  };
}

/** A seed of its own for each thing that the run does, so that no two share their frames. */
export function seedFor(...purpose: unknown[]): number {
  return Number.parseInt(Checkpoint.keyOf(purpose).slice(0, 7), 16);
}
