import type { BlockPlace } from '../block.js';

const KIB = 1024;
/** Reading a row takes a few blocks that may happen to be neighbours. */
const MIN_STREAK_BYTES = 128 * KIB;
const MAX_AHEAD_BYTES = 8 * KIB * KIB;
const MAX_SKIP_BYTES = 32 * KIB;
const MAX_STREAKS = 32;

interface Streak {
  id: string;
  start: number;
  end: number;
}

/** Notices readers that go through a file in order without announcing it. */
export class Streaks {
  /** The latest come first. */
  private streaks: Streak[] = [];

  /** What is likely to be read after `place`. It grows in steps, so that requests stay large. */
  foresee(id: string, { offset, length }: BlockPlace): BlockPlace {
    const covered = offset - (this.find(id, offset)?.start ?? offset);
    if (covered < MIN_STREAK_BYTES) return { offset: 0, length: 0 };
    const step = Math.min(2 ** Math.floor(Math.log2(covered)), MAX_AHEAD_BYTES) / 2;
    const end = (Math.floor((offset + length) / step) + 2) * step;
    return { offset, length: end - offset };
  }

  /** Notes that a reader was given these bytes. */
  advance(id: string, start: number, end: number): void {
    const streak = this.find(id, start) ?? { id, start, end };
    streak.end = Math.max(streak.end, end);
    this.streaks = [streak, ...this.streaks.filter((other) => other !== streak)].slice(0, MAX_STREAKS);
  }

  private find(id: string, offset: number): Streak | undefined {
    return this.streaks.find((streak) => streak.id === id && Math.abs(offset - streak.end) <= MAX_SKIP_BYTES);
  }
}
