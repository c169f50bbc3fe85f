const BATCH_MILLISECONDS = 20;
const BATCHES = 7;

/**
 * The median time of one call, in seconds. Calls run in batches long enough for the clock; sizing the batch
 * also warms the code up. `action` gets a call number that never repeats.
 */
export async function secondsPerCall(action: (call: number) => unknown): Promise<number> {
  let call = 0;
  const timeBatch = async (size: number) => {
    const started = performance.now();
    for (const end = call + size; call < end; call++) {
      const result = action(call);
      // Awaiting a plain value would cost as much as the quickest reads.
      if (result instanceof Promise) await result;
    }
    return performance.now() - started;
  };

  let size = 1;
  while ((await timeBatch(size)) < BATCH_MILLISECONDS) size *= 2;
  const times: number[] = [];
  while (times.length < BATCHES) times.push(await timeBatch(size));
  return times.sort((a, b) => a - b)[BATCHES >> 1] / size / 1000;
}

/** Spreads call numbers over 0 to `count`, the same way in every run. */
export function scattered(call: number, count: number): number {
  return Math.floor(((Math.imul(call + 1, 0x9e3779b1) >>> 0) / 2 ** 32) * count);
}
