import { ioError } from '../io-error.js';
import { type FileOptions, openFileSink, standardOutputSink } from './file-sink.js';
import { isStandardOutput, type Sink, streamSink } from './sink.js';

export interface OutputOptions extends FileOptions {
  signal?: AbortSignal;
}

/**
 * Runs `produce` and sends what it writes to `target`. A file appears whole or not at all; a stream is left
 * open. Await each write before the next: its bytes may be reused after that.
 */
export async function writeOutput<T>(
  target: string | NodeJS.WritableStream,
  options: OutputOptions,
  produce: (write: (bytes: Uint8Array) => Promise<void>) => Promise<T>,
): Promise<T> {
  const { signal } = options;
  const fail = (error: unknown): never => {
    signal?.throwIfAborted();
    throw ioError(error, nameOf(target));
  };

  signal?.throwIfAborted();
  const sink = await openSink(target, options).catch(fail);
  try {
    const result = await produce(async (bytes) => {
      signal?.throwIfAborted();
      await sink.write(bytes).catch(fail);
    });
    signal?.throwIfAborted();
    await sink.commit().catch(fail);
    return result;
  } finally {
    await sink.release();
  }
}

async function openSink(target: string | NodeJS.WritableStream, options: OutputOptions): Promise<Sink> {
  if (typeof target === 'string') return openFileSink(target, options);
  return isStandardOutput(target) ? standardOutputSink(options.signal) : streamSink(target, options.signal);
}

function nameOf(target: string | NodeJS.WritableStream): string {
  if (typeof target === 'string') return target;
  return isStandardOutput(target) ? 'standard output' : 'the output';
}
