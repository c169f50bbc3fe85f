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

/** Puts the file's name before an error that is about to reach the caller. */
export function inFile(error: unknown, name: string): unknown {
  if (error instanceof FrcError)
    return new FrcError(error.kind, `${printable(name)}: ${LEADS[error.kind] ?? ''}${error.message}`, { cause: error });
  return errorCode(error)?.match(/^E[A-Z]+$/) ? ioError(error, name) : error;
}
