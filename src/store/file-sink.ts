import { chmodSync, closeSync, fchmodSync, fstatSync, fsync, lstatSync, openSync, statSync, write } from 'node:fs';
import { link, open, realpath, rename } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { errorCode } from '../io-error.js';
import { trackLeftover } from './leftovers.js';
import { type Sink, streamSink } from './sink.js';

export interface FileOptions {
  /** Replace an existing file. */
  overwrite?: boolean;
  /** The file's permission bits. Without them, the umask decides. */
  mode?: number;
}

// One write call takes a length that fits an int32.
const MAX_WRITE = 1 << 30;
const EARLY_SYNC_BYTES = 4 * 1024 * 1024;
const writeSome = promisify(write);
const sync = promisify(fsync);

export async function openFileSink(path: string, { overwrite, mode }: FileOptions): Promise<Sink> {
  // This name stands for an open descriptor, whatever kind of file is behind it.
  if (path === '/dev/stdout') return standardOutputSink();
  const existing = statSync(path, { throwIfNoEntry: false });
  if (existing && !existing.isFile()) return openInPlace(path);
  if (!overwrite) refuseExisting(path);
  // A symbolic link stays, and the file that it names is replaced.
  return openTemporary(existing ? await realpath(path) : path, { overwrite, mode: mode ?? existing?.mode });
}

/** When standard output is a file, Node's stream overlooks the short write of a full disk, so it is bypassed. */
export function standardOutputSink(signal?: AbortSignal): Sink {
  if (!fstatSync(1).isFile()) return streamSink(process.stdout, signal);
  return { write: (bytes) => writeAll(1, bytes), commit: async () => {}, release: async () => {} };
}

/** Devices and pipes are written as they are. A folder fails here, with its own error. */
async function openInPlace(path: string): Promise<Sink> {
  const file = await open(path, 'w');
  return { write: (bytes) => writeAll(file.fd, bytes), commit: async () => {}, release: () => file.close() };
}

/** Syncs beside the writing, so that little is left for the end. A system reports a failure once, so it is kept. */
class EarlySync {
  finished: Promise<void> = Promise.resolve();
  private readonly descriptor: number;
  private unsynced = 0;
  private busy = false;

  constructor(descriptor: number) {
    this.descriptor = descriptor;
  }

  wrote(bytes: number): void {
    this.unsynced += bytes;
    if (this.busy || this.unsynced < EARLY_SYNC_BYTES) return;
    [this.unsynced, this.busy] = [0, true];
    this.finished = sync(this.descriptor).then(() => {
      this.busy = false;
    });
    this.finished.catch(() => {});
  }
}

export function temporaryBeside(path: string): string {
  return join(dirname(path), `.frc-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
}

function openTemporary(path: string, { overwrite, mode }: FileOptions): Sink {
  const temporary = temporaryBeside(path);
  // Opened synchronously, so that no signal handler runs between creating the file and tracking it.
  const descriptor = openSync(temporary, 'wx', mode === undefined ? 0o666 : 0o600);
  const removeTemporary = trackLeftover(temporary);
  const early = new EarlySync(descriptor);
  return {
    write: (bytes) => writeAll(descriptor, bytes).then(() => early.wrote(bytes.length)),
    async commit() {
      await early.finished;
      if (mode !== undefined) setPermissions(descriptor, mode);
      await sync(descriptor);
      await (overwrite ? rename(temporary, path) : publishNew(temporary, path));
      removeTemporary();
      await syncFolder(dirname(path));
    },
    async release() {
      await early.finished.catch(() => {});
      closeSync(descriptor);
      removeTemporary();
    },
  };
}

async function writeAll(descriptor: number, bytes: Uint8Array): Promise<void> {
  for (let done = 0; done < bytes.length; ) {
    done += (await writeSome(descriptor, bytes, done, Math.min(bytes.length - done, MAX_WRITE), null)).bytesWritten;
  }
}

export function setPermissions(file: number | string, mode: number): void {
  try {
    if (typeof file === 'string') chmodSync(file, mode & 0o777);
    else fchmodSync(file, mode & 0o777);
  } catch (error) {
    // FAT and some network file systems have no permissions to set.
    if (!['EPERM', 'ENOTSUP', 'ENOSYS'].includes(errorCode(error) ?? '')) throw error;
  }
}

/** Unlike a rename, a hard link fails if the name was taken meanwhile. */
async function publishNew(temporary: string, path: string): Promise<void> {
  try {
    await link(temporary, path);
  } catch {
    // Either the name is taken, or this file system has no hard links.
    refuseExisting(path);
    await rename(temporary, path);
  }
}

function refuseExisting(path: string): void {
  if (lstatSync(path, { throwIfNoEntry: false })) throw Object.assign(new Error('file exists'), { code: 'EEXIST' });
}

/** Makes the new name durable, where the system lets a folder be opened and synced. */
export async function syncFolder(path: string): Promise<void> {
  try {
    const folder = await open(path, 'r');
    await folder.sync().finally(() => folder.close());
  } catch (error) {
    if (errorCode(error) === 'EIO') throw error;
  }
}
