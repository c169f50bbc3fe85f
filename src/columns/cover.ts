export interface Covering<T> {
  choice: T;
  /** 1 for each item that the choice covers. */
  covered: ArrayLike<number>;
}

/** Picks, again and again, the choice that covers the most weight still open. The earlier one wins a tie. */
export function greedyCover<T>(options: readonly Covering<T>[], weights: ArrayLike<number>): Covering<T>[] {
  const open = Int32Array.from(weights);
  const picked: Covering<T>[] = [];
  for (;;) {
    let best: Covering<T> | undefined;
    let bestGain = 0;
    for (const option of options) {
      let gain = 0;
      for (let item = 0; item < open.length; item++) gain += open[item] * option.covered[item];
      if (gain > bestGain) [best, bestGain] = [option, gain];
    }
    if (best === undefined) return picked;
    picked.push(best);
    for (let item = 0; item < open.length; item++) if (best.covered[item]) open[item] = 0;
  }
}
