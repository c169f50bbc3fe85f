import type { Timing } from './report.js';

export interface Sample {
  seconds: number;
  peakBytes?: number;
}

/** Something to time. */
export class Job {
  private readonly samples: Sample[] = [];
  private spent = 0;
  private readonly run: () => Promise<Sample | undefined>;

  /** `run` gives undefined once its tool has been left out. */
  constructor(run: () => Promise<Sample | undefined>) {
    this.run = run;
  }

  async takeTurn(allowance: number): Promise<void> {
    if (this.spent > allowance) return;
    const sample = await this.run();
    if (!sample) return;
    this.samples.push(sample);
    this.spent += sample.seconds;
  }

  get timing(): Timing {
    const times = this.samples.map(({ seconds }) => seconds).sort((a, b) => a - b);
    const runs = times.length;
    const peaks = this.samples.flatMap(({ peakBytes }) => peakBytes ?? []);
    const median = (times[(runs - 1) >> 1] + times[runs >> 1]) / 2;
    return {
      median,
      min: times[0],
      max: times[runs - 1],
      runs,
      ...(peaks.length > 0 && { peakBytes: Math.max(...peaks) }),
    };
  }
}

/**
 * Runs the jobs in turn, `runs` times over, so that a slow spell of the machine falls on all of them.
 * A job stops early once it has taken more than `runs` times `usualSeconds`.
 */
export async function takeTurns(jobs: readonly Job[], runs: number, usualSeconds: number): Promise<void> {
  for (let run = 0; run < runs; run++) {
    for (const job of jobs) await job.takeTurn(runs * usualSeconds);
  }
}
