/**
 * - `usage`: an option or argument is malformed.
 * - `not-found`: a row, page, slot or column does not exist.
 * - `io`: a file cannot be read or written.
 * - `unsupported`: the input is not something frc reads, or was written by a newer frc.
 * - `truncated`: the file ends early.
 * - `corrupt`: the file's bytes fail a check.
 * - `limit`: the input is past a stated limit.
 * - `busy`: another writer has the file.
 */
export type FrcErrorKind = 'usage' | 'not-found' | 'io' | 'unsupported' | 'truncated' | 'corrupt' | 'limit' | 'busy';

/** Every failure that frc reports. The message is one line, fit to show to a user. */
export class FrcError extends Error {
  override readonly name = 'FrcError';
  readonly kind: FrcErrorKind;

  constructor(kind: FrcErrorKind, message: string, options?: ErrorOptions) {
    super(message, options);
    this.kind = kind;
  }
}

/** Guards a value read from a file. `what` completes the sentence "the file is damaged: ...". */
export function checkStored(condition: boolean, what: string): asserts condition {
  if (!condition) throw new FrcError('corrupt', what);
}
