import { closeSync, fdatasyncSync, fstatSync, ftruncateSync, openSync, statSync, writeSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { hasScheme, shownName } from '../address.js';
import { FrcError } from '../errors.js';
import { ioError } from '../io-error.js';
import { printable } from '../printable.js';
import { isDataset } from './parts.js';
import { type ByteSource, descriptorSource } from './source.js';

/** A file that is open for changing. Every write of a commit goes through this. */
export interface Device extends ByteSource {
  write(offset: number, bytes: Uint8Array): void;
  sync(): void;
  truncate(length: number): void;
}

export interface LockOptions {
  /** How many milliseconds to wait for another writer. */
  wait?: number;
  signal?: AbortSignal;
}

const DEFAULT_WAIT_MS = 30_000;
const POLL_MS = 15;
/** Windows bars reading a locked byte, so the lock lies far past any data. */
const LOCK_OFFSET = 2 ** 52;

function deviceOf(descriptor: number, path: string): Device {
  return Object.assign(descriptorSource(descriptor, path), {
    write(offset: number, bytes: Uint8Array): void {
      for (let done = 0; done < bytes.length; )
        done += writeSync(descriptor, bytes, done, bytes.length - done, offset + done);
    },
    sync: () => fdatasyncSync(descriptor),
    truncate: (length: number) => ftruncateSync(descriptor, length),
  });
}

/** A vacuum puts another file in the place of the one that it had locked. */
function isStillAt(descriptor: number, path: string): boolean {
  const [open, named] = [fstatSync(descriptor, { bigint: true }), statSync(path, { bigint: true })];
  return open.dev === named.dev && open.ino === named.ino;
}

/** Opens a file as its one writer. The system drops the lock when the device is closed, or its process dies. */
export async function lockDevice(path: string, { wait = DEFAULT_WAIT_MS, signal }: LockOptions = {}): Promise<Device> {
  if (typeof path !== 'string') throw new FrcError('usage', 'only a file can be changed: give its path');
  if (hasScheme(path))
    throw new FrcError(
      'unsupported',
      `${printable(shownName(path))}: only a local file can be changed; download it first`,
    );
  if (isDataset(path))
    throw new FrcError(
      'unsupported',
      `${printable(path)}: a dataset cannot be changed as a whole; name one of its files`,
    );
  if (!(wait >= 0)) throw new FrcError('usage', `the time to wait must be 0 or more, not ${wait}`);
  const { tryLock } = await import('fs-native-extensions').catch((cause) => {
    throw new FrcError('unsupported', 'changing a file needs a lock, and frc has none for this system', { cause });
  });
  for (const deadline = performance.now() + wait; ; await sleep(POLL_MS)) {
    signal?.throwIfAborted();
    let descriptor: number | undefined;
    try {
      descriptor = openSync(path, 'r+');
      if (tryLock(descriptor, LOCK_OFFSET, 1) && isStillAt(descriptor, path)) {
        const device = deviceOf(descriptor, path);
        descriptor = undefined;
        return device;
      }
    } catch (error) {
      throw ioError(error, path);
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
    if (performance.now() >= deadline)
      throw new FrcError('busy', `${printable(path)}: another writer is changing it; try again, or raise --wait`);
  }
}
