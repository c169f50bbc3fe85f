import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { FrcError } from '../errors.js';
import { ioError } from '../io-error.js';

function spillError(error: unknown): FrcError {
  const { message } = ioError(error, tmpdir());
  return new FrcError('io', `cannot use the temporary folder for sorting (TMPDIR picks another): ${message}`, {
    cause: error,
  });
}

/** A temporary file with no name, so that it is gone when it is closed, however the process ends. */
export class SpillFile {
  size = 0;
  private descriptor: number | undefined;

  constructor() {
    const path = join(tmpdir(), `frc-${randomUUID()}.spill`);
    try {
      this.descriptor = openSync(path, 'wx+', 0o600);
      unlinkSync(path);
    } catch (error) {
      this.close();
      throw spillError(error);
    }
  }

  /** Returns the offset of the bytes. */
  append(bytes: Uint8Array): number {
    this.transfer(writeSync, bytes, this.size);
    this.size += bytes.length;
    return this.size - bytes.length;
  }

  read(offset: number, target: Uint8Array): void {
    this.transfer(readSync, target, offset);
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private transfer(
    move: (descriptor: number, bytes: Uint8Array, start: number, length: number, position: number) => number,
    bytes: Uint8Array,
    offset: number,
  ): void {
    try {
      for (let done = 0; done < bytes.length; ) {
        const count = move(this.descriptor ?? -1, bytes, done, bytes.length - done, offset + done);
        if (count === 0) throw new Error('a spill file ends early');
        done += count;
      }
    } catch (error) {
      throw spillError(error);
    }
  }
}
