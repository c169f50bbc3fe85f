/** Where output goes. `release` always comes last, and undoes whatever was not committed. */
export interface Sink {
  write(bytes: Uint8Array): Promise<void>;
  commit(): Promise<void>;
  release(): Promise<void>;
}

export function isStandardOutput(stream: NodeJS.WritableStream): boolean {
  return 'fd' in stream && stream.fd === 1;
}

/** Waits for each write to be taken, which is back-pressure and also ties an error to its write. */
export function streamSink(stream: NodeJS.WritableStream, signal?: AbortSignal): Sink {
  let failure: unknown;
  let rejectWrite: ((error: unknown) => void) | undefined;
  const fail = (error: unknown) => {
    failure ??= error;
    rejectWrite?.(failure);
  };
  const onClose = () => rejectWrite?.(failure ?? new Error('it was closed before the end'));
  const onAbort = () => rejectWrite?.(signal?.reason);
  stream.on('error', fail).on('close', onClose);
  signal?.addEventListener('abort', onAbort);

  // Standard output is done with a chunk when it calls back. Other streams, such as PassThrough, may keep it.
  const keepsChunks = !isStandardOutput(stream);
  return {
    write: (bytes) =>
      new Promise((resolve, reject) => {
        if (failure) return reject(failure);
        rejectWrite = reject;
        stream.write(keepsChunks ? Buffer.from(bytes) : bytes, (error) => (error ? fail(error) : resolve()));
      }),
    async commit() {
      if (failure) throw failure;
    },
    async release() {
      signal?.removeEventListener('abort', onAbort);
      stream.off('close', onClose);
      // A failed write's error event comes after its callback, and would crash the process unheard.
      if (!failure) stream.off('error', fail);
    },
  };
}
