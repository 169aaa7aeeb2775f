/** The same throws for the same seed. */
export function diceFor(seed: number) {
  let state = Math.imul(seed, 0x9e3779b1) || 1;
  function next() {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  }
  return {
    chance: (odds: number) => next() < odds,
    below: (limit: number) => Math.floor(next() * limit),
    pick: <T>(items: T[]) => items[Math.floor(next() * items.length)],
    weighted<T>(items: T[], weightOf: (item: T) => number): T | undefined {
      let rest = next() * items.reduce((sum, item) => sum + weightOf(item), 0);
      for (const item of items) {
        rest -= weightOf(item);
        if (rest < 0) return item;
      }
      return undefined;
    },
  };
}
