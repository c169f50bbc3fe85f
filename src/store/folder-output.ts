// A dataset's folder appears whole or not at all: it is filled under a hidden name, and then renamed.
import { lstatSync, mkdirSync, readdirSync, realpathSync, renameSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { hasScheme } from '../address.js';
import { FrcError } from '../errors.js';
import { ioError } from '../io-error.js';
import { printable } from '../printable.js';
import { setPermissions, syncFolder, temporaryBeside } from './file-sink.js';
import { trackLeftover } from './leftovers.js';

const REPLACEABLE = /^(part-.*\.frpage|_SUCCESS)$/s;

/** Whether something must make way. Replacing a folder deletes what it holds, so that may be only parts. */
function checkTarget(path: string, shown: string, overwrite: boolean | undefined): boolean {
  const refuse = (cause: string) => new FrcError('io', `${printable(shown)}: ${cause}`);
  const existing = lstatSync(path, { throwIfNoEntry: false });
  if (existing === undefined) return false;
  if (!existing.isFile() && !existing.isDirectory()) throw refuse('is neither a file nor a folder');
  // The shell would be left in the old folder, which is deleted.
  if (path === process.cwd()) throw refuse('is the current folder, which cannot be replaced; name one inside it');
  const entries = existing.isDirectory() ? readdirSync(path, { withFileTypes: true }) : undefined;
  const stranger = entries?.find((entry) => !entry.isFile() || !REPLACEABLE.test(entry.name));
  if (stranger) throw refuse(`holds ${printable(stranger.name)}, which is not a part; name a folder of its own`);
  if (!overwrite && entries?.length !== 0) throw refuse('already exists; use -f to replace it');
  return true;
}

/** It does not yield, so no signal handler runs between the two renames. */
function replace(path: string, staged: string): void {
  const old = temporaryBeside(path);
  renameSync(path, old);
  try {
    renameSync(staged, path);
  } catch (error) {
    renameSync(old, path);
    throw error;
  }
  trackLeftover(old)();
}

export async function writeFolder<T>(
  target: string,
  { overwrite, signal }: { overwrite?: boolean; signal?: AbortSignal },
  fill: (folder: string) => Promise<T>,
): Promise<T> {
  const attempt = <R>(work: () => R): R => {
    try {
      return work();
    } catch (error) {
      throw ioError(error, target);
    }
  };
  if (hasScheme(target)) throw ioError(undefined, target);
  const path = attempt(() => (statSync(target, { throwIfNoEntry: false }) ? realpathSync(target) : resolve(target)));
  const staged = temporaryBeside(path);
  attempt(() => {
    checkTarget(path, target, overwrite);
    mkdirSync(staged);
  });
  const removeStaged = trackLeftover(staged);
  try {
    const old = attempt(() => statSync(path, { throwIfNoEntry: false }));
    if (old?.isDirectory()) attempt(() => setPermissions(staged, old.mode | 0o700));
    const result = await fill(staged).catch((error) => {
      if (!(error instanceof FrcError) || !error.message.includes(staged)) throw error;
      throw new FrcError(
        error.kind,
        error.message.replace(staged, () => printable(target)),
        { cause: error },
      );
    });
    const fail = (error: unknown) => Promise.reject(ioError(error, target));
    await syncFolder(staged).catch(fail);
    signal?.throwIfAborted();
    attempt(() => (checkTarget(path, target, overwrite) ? replace(path, staged) : renameSync(staged, path)));
    await syncFolder(dirname(path)).catch(fail);
    return result;
  } finally {
    removeStaged();
  }
}
