import { FrcError } from '../errors.js';
import { printable } from '../printable.js';

/** Guards a value read from Arrow data. */
export function checkArrow(condition: boolean, what: string): asserts condition {
  if (!condition) throw new FrcError('corrupt', `the Arrow data is malformed: ${what}`);
}

export function refuseColumn(name: string, reason: string): never {
  throw new FrcError('unsupported', `column "${printable(name)}" ${reason}`);
}

/** Makes the errors of `work` name the column. */
export function inColumn<T>(name: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof FrcError)) throw error;
    throw new FrcError(error.kind, `${error.message}, in column "${printable(name)}"`, { cause: error });
  }
}
