import { getSystemErrorMap } from 'node:util';
import { hasScheme, isAddress, shownName } from './address.js';
import { FrcError } from './errors.js';
import { printable } from './printable.js';

const CAUSES: Record<string, string> = {
  EACCES: 'permission denied',
  EDQUOT: 'the disk quota is used up; free some space or write elsewhere',
  EEXIST: 'already exists; use -f to replace it',
  EFBIG: 'the file is larger than this system allows',
  EIO: 'the device reported an input/output error',
  EISDIR: 'is a folder, not a file',
  ELOOP: 'its symbolic links form a loop',
  EMFILE: 'too many files are open',
  ENAMETOOLONG: 'the name is too long',
  ENOENT: 'no such file or folder',
  ENOSPC: 'the disk is full; free some space or write elsewhere',
  ENOTDIR: 'a part of the path is not a folder',
  EPERM: 'the operation is not permitted',
  EPIPE: 'the reader closed the pipe',
  EROFS: 'the file system is read-only; write elsewhere',
};

/** The `code` of an error from the system or from Node, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === 'string' ? code : undefined;
}

/** Words a failed read or write of `path`. The original stays as `cause`; an `FrcError` passes unchanged. */
export function ioError(error: unknown, path: string): FrcError {
  if (error instanceof FrcError) return error;
  // The original would quote the address with its secrets.
  if (hasScheme(path)) return new FrcError('unsupported', `${printable(shownName(path))}: ${notLocal(path)}`);
  return new FrcError('io', `${printable(path)}: ${describe(error)}`, { cause: error });
}

function notLocal(address: string): string {
  return isAddress(address)
    ? 'this needs a local file; over HTTP, frc only reads .frpage files'
    : 'frc reads only http and https addresses, such as presigned links';
}

function describe(error: unknown): string {
  const code = errorCode(error) ?? '';
  const systemWords = () => [...getSystemErrorMap().values()].find(([name]) => name === code)?.[1];
  return CAUSES[code] ?? systemWords() ?? printable(error instanceof Error ? error.message : String(error));
}
