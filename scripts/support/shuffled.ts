import type { Random } from "../../src/numerics/random.ts";

export function shuffled<Item>(items: readonly Item[], random: Random): Item[] {
  const placed = items.map((item) => ({ item, place: random.uniform() }));
  return placed.sort((a, b) => a.place - b.place).map(({ item }) => item);
}
