import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { FrcError } from '../errors.js';
import { ioError } from '../io-error.js';
import { printable } from '../printable.js';
import type { BlockPlace } from './block.js';
import type { RemoteFile } from './remote/protocol.js';

/** Every read of a `.frpage` goes through this. */
export interface ByteSource {
  readonly name: string;
  /** Its length when it was opened. */
  readonly size: number;
  /** Its length now. A writer may be adding to it. */
  measure(): number;
  /** Set for a local file. Other threads of this process can read through it. */
  readonly file?: { descriptor: number; mode: number };
  /** Set for an address. Other threads can read through its `file`, and `expect` sends for blocks ahead of their reads. */
  readonly remote?: {
    file: RemoteFile;
    /** Differs between versions of the file, as far as the server shows. */
    version: string;
    notices: string[];
    expect(places: BlockPlace[]): void;
  };
  /** Fills `target`, which lies within its length. */
  read(offset: number, target: Uint8Array): void;
  close(): void;
}

export function memorySource(bytes: Uint8Array): ByteSource {
  return {
    name: 'the input',
    size: bytes.length,
    measure: () => bytes.length,
    read: (offset, target) => target.set(bytes.subarray(offset, offset + target.length)),
    close() {},
  };
}

export function descriptorSource(descriptor: number, name: string): ByteSource {
  const stats = fstatSync(descriptor);
  if (!stats.isFile()) {
    const cause = stats.isDirectory() ? 'is a folder, not a file' : 'is not a regular file; save it to one first';
    throw new FrcError('io', `${printable(name)}: ${cause}`);
  }
  return {
    name,
    size: stats.size,
    measure: () => fstatSync(descriptor).size,
    file: { descriptor, mode: stats.mode & 0o777 },
    read(offset, target) {
      for (let done = 0; done < target.length; ) {
        const count = readSync(descriptor, target, done, target.length - done, offset + done);
        if (count === 0)
          throw new FrcError('truncated', `it has been cut to ${offset + done} bytes or fewer since it was opened`);
        done += count;
      }
    },
    close: () => closeSync(descriptor),
  };
}

export function fileSource(path: string): ByteSource {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    return descriptorSource(descriptor, path);
  } catch (error) {
    if (descriptor !== undefined) closeSync(descriptor);
    throw ioError(error, path);
  }
}

export function readRange(source: ByteSource, offset: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafeSlow(length);
  source.read(offset, bytes);
  return bytes;
}
