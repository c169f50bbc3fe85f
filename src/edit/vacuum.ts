// Writes the table to a new file beside the old, checks that, and renames it. Readers keep the file that they opened.
import { closeSync, fchmodSync, fchownSync, fstatSync, openSync, realpathSync, renameSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Vacuumed, VacuumOptions } from '../edit-types.js';
import { FrcError } from '../errors.js';
import { ioError } from '../io-error.js';
import { Heap } from '../kernels/heap.js';
import { printable } from '../printable.js';
import { type Device, lockDevice } from '../store/device.js';
import { syncFolder } from '../store/file-sink.js';
import { trackLeftover } from '../store/leftovers.js';
import { Cursor } from '../table/cursor.js';
import { indexesOf } from '../table/index-set.js';
import { findProblems } from '../table/verify.js';
import { EDIT_BUDGET } from './editor.js';
import { buildIndex } from './index-statements.js';
import { rewriteTable } from './rewrite-table.js';
import { transactOn, withLock } from './transact.js';

/** Only the file's writer uses this name, so what a killed vacuum leaves goes with the next. */
function draftPath(path: string): string {
  return join(dirname(path), `.${Buffer.from(basename(path)).subarray(-200)}.vacuum`);
}

function copyAccess(old: Device, draft: Device): void {
  const [from, to] = [old, draft].map(({ file }) => file?.descriptor ?? -1);
  const { uid, gid, mode } = fstatSync(from);
  for (const change of [
    () => fchownSync(to, -1, gid),
    () => fchownSync(to, uid, -1),
    () => fchmodSync(to, mode & 0o777),
  ]) {
    try {
      change();
    } catch {
      // Not every user may give a file away, and not every file system has owners.
    }
  }
}

/** A join is built only against the table that it was made for. */
async function checkJoins(old: Cursor): Promise<void> {
  const indexes = indexesOf(old);
  try {
    for (const index of old.file.root.indexes.filter(({ references }) => references)) {
      const { setAside } = await indexes.load(index);
      if (setAside)
        throw new FrcError('unsupported', `the index "${printable(index.name)}" cannot be built again: ${setAside}`);
    }
  } finally {
    indexes.close();
  }
}

async function fill(draft: Device, old: Cursor, options: VacuumOptions): Promise<void> {
  let end = 0;
  await rewriteTable(
    old,
    async (bytes) => {
      options.signal?.throwIfAborted();
      draft.write(end, bytes);
      end += bytes.length;
    },
    options,
  );
  await transactOn(draft, options, async (editor) => {
    for (const index of old.file.root.indexes) await buildIndex(editor, index);
  });
  const cursor = new Cursor(new Heap(), draft, EDIT_BUDGET);
  const [problem] = await findProblems(cursor).finally(() => cursor.indexes?.close());
  if (problem)
    throw new FrcError(
      'io',
      `${printable(draft.name)}: the new file fails its check, so the old one stays: ${problem}`,
    );
}

export function vacuumFile(path: string, options: VacuumOptions): Promise<Vacuumed> {
  return withLock(path, options, async (device) => {
    const old = new Cursor(new Heap(), device, EDIT_BUDGET);
    await checkJoins(old);
    const target = realpathSync(path);
    const temporary = draftPath(target);
    let [draft, remove]: [Device?, (() => void)?] = [];
    try {
      rmSync(temporary, { force: true });
      closeSync(openSync(temporary, 'wx', 0o600));
      remove = trackLeftover(temporary);
      // The lock goes with the file to its new name, so no writer comes before this one is done.
      draft = await lockDevice(temporary);
      await fill(draft, old, options);
      copyAccess(device, draft);
      draft.sync();
      options.signal?.throwIfAborted();
      renameSync(temporary, target);
      await syncFolder(dirname(target));
      return { bytesBefore: device.size, bytes: draft.measure() };
    } catch (error) {
      throw error instanceof FrcError || options.signal?.aborted ? error : ioError(error, path);
    } finally {
      remove?.();
      draft?.close();
    }
  });
}
