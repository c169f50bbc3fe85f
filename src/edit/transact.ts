import type { EditOptions } from '../edit-types.js';
import { FrcError } from '../errors.js';
import { printable } from '../printable.js';
import { type Device, lockDevice } from '../store/device.js';
import { inFile } from '../store/failure.js';
import { Editor } from './editor.js';

/** An error that names no file yet is about the one that is being changed. */
export function blame(error: unknown, path: string): unknown {
  const named = error instanceof FrcError && (error.kind === 'io' || error.message.startsWith(`${printable(path)}: `));
  return named ? error : inFile(error, path);
}

/** Commits what `work` does, unless it fails. */
export async function transactOn<T>(
  device: Device,
  options: EditOptions,
  work: (editor: Editor) => Promise<T>,
): Promise<T> {
  const editor = new Editor(device, options);
  try {
    const result = await work(editor);
    editor.commit();
    return result;
  } finally {
    editor.close();
  }
}

export async function withLock<T>(
  path: string,
  options: EditOptions,
  work: (device: Device) => Promise<T>,
): Promise<T> {
  const device = await lockDevice(path, options);
  try {
    return await work(device);
  } catch (error) {
    throw error instanceof FrcError ? blame(error, path) : error;
  } finally {
    device.close();
  }
}

export function transact<T>(path: string, options: EditOptions, work: (editor: Editor) => Promise<T>): Promise<T> {
  return withLock(path, options, (device) => transactOn(device, options, work));
}
