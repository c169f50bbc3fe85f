import { FrcError } from '../errors.js';
import { errorCode, ioError } from '../io-error.js';
import { printable } from '../printable.js';

const LEADS: Partial<Record<FrcError['kind'], string>> = {
  corrupt: 'the file is damaged: ',
  truncated: 'the file is cut short: ',
};

/** Says which part of a file a failed check was about. A trap in a kernel means that its input made no sense. */
export function inPart(error: unknown, part: string): unknown {
  if (error instanceof WebAssembly.RuntimeError)
    return new FrcError('corrupt', `${part}: it does not decode`, { cause: error });
  if (!(error instanceof FrcError) || error.kind !== 'corrupt' || error.cause instanceof FrcError) return error;
  return new FrcError('corrupt', `${part}: ${error.message}`, { cause: error });
}

/** Some neighbouring pages. Their rows are counted in stored order. */
export interface PageRun {
  firstPage: number;
  pages: number;
  firstRow: number;
  rows: number;
}

export function span(thing: string, first: number, count: number): string {
  return count === 1 ? `${thing} ${first}` : `${thing}s ${first} to ${first + count - 1}`;
}

/** Damage that names the rows which it keeps from being read. */
export class PageDamage extends FrcError {
  readonly run: PageRun;
  readonly reason: string;

  constructor(run: PageRun, reason: string, cause?: unknown) {
    super('corrupt', `${span('page', run.firstPage, run.pages)} (${span('row', run.firstRow, run.rows)}): ${reason}`, {
      cause,
    });
    this.run = run;
    this.reason = reason;
  }
}

export function isDamage(error: unknown): error is FrcError {
  return error instanceof FrcError && (error.kind === 'corrupt' || error.kind === 'truncated');
}

export function inPages(error: unknown, run: PageRun): unknown {
  if (error instanceof WebAssembly.RuntimeError) return new PageDamage(run, 'it does not decode', error);
  const unnamed = error instanceof FrcError && error.kind === 'corrupt' && !(error instanceof PageDamage);
  return unnamed && run.rows > 0 ? new PageDamage(run, error.message, error) : error;
}

/** Undefined if what `read` reads is damaged. */
export function unlessDamaged<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (isDamage(error) || error instanceof WebAssembly.RuntimeError) return undefined;
    throw error;
  }
}

/** Puts the file's name before an error that is about to reach the caller. */
export function inFile(error: unknown, name: string): unknown {
  if (error instanceof FrcError)
    return new FrcError(error.kind, `${printable(name)}: ${LEADS[error.kind] ?? ''}${error.message}`, { cause: error });
  return errorCode(error)?.match(/^E[A-Z]+$/) ? ioError(error, name) : error;
}
