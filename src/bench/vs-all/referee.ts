import { FrcError } from '../../errors.js';
import type { Contender } from './contender.js';
import type { LeftOut } from './report.js';

/** Keeps track of who is out, so that no figure is reported for a tool that failed. */
export class Referee {
  readonly leftOut: LeftOut[] = [];

  isOut(name: string): boolean {
    return this.leftOut.some((entry) => entry.name === name);
  }

  /** Does `work` for a contender, or for its reader called `name`. Undefined if that is out, now or from before. */
  async attempt<T>(contender: Contender, work: () => Promise<T> | T, name = contender.name): Promise<T | undefined> {
    if (this.isOut(name)) return undefined;
    try {
      return await work();
    } catch (error) {
      const reason = (error instanceof Error ? error.message : String(error)).split('\n')[0];
      if (contender.own) throw new FrcError('corrupt', `${name} failed: ${reason}`, { cause: error });
      this.leftOut.push({ name, reason: `failed on this table: ${reason}` });
      return undefined;
    }
  }
}
