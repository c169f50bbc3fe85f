// The caller's end of a thread that works on remote files.
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { FrcError } from '../../errors.js';
import { startFetcher } from '../../store/remote/fetcher-link.js';
import type { ProgressListener } from '../../types.js';
import type { Action, Call, HostLink, Outcome } from './protocol.js';

/** Listeners and signals stay on this thread. */
export function dataOf(options: object = {}): object {
  const isData = (value: unknown) => typeof value !== 'function' && !(value instanceof AbortSignal);
  return Object.fromEntries(Object.entries(options).filter(([, value]) => isData(value)));
}

export class Caller<Shape, State = undefined> {
  shape!: Shape;
  /** As of the latest answer. */
  state!: State;
  private readonly worker: Worker;
  private readonly signal: AbortSignal | undefined;
  private readonly ports = new MessageChannel();
  private readonly answered = new Int32Array(new SharedArrayBuffer(4));
  private readonly pending = new Map<number, (outcome: Outcome) => void>();
  private readonly abort = (): void => void this.close(this.signal?.reason);
  private calls = 0;
  /** Why no call can be answered any more. */
  private ended: Error | undefined;

  private constructor(signal: AbortSignal | undefined) {
    signal?.throwIfAborted();
    startFetcher();
    const workerData: HostLink = { port: this.ports.port2, answered: this.answered };
    const options = { workerData, transferList: [workerData.port], execArgv: [] };
    this.worker = new Worker(new URL('./host.js', import.meta.url), options);
    this.worker.on('message', (outcome: Outcome) => this.pending.get(outcome.id)?.(outcome));
    this.worker.on('error', (error) => this.close(error));
    this.signal = signal;
    signal?.addEventListener('abort', this.abort);
  }

  /** Starts a thread, which hands `args` to the function `host` of `module`. */
  static async open<Shape, State = undefined>(
    module: URL,
    args: unknown[],
    signal?: AbortSignal,
  ): Promise<Caller<Shape, State>> {
    const caller = new Caller<Shape, State>(signal);
    try {
      caller.shape = await caller.ask({ kind: 'open', module: module.href, args });
      return caller;
    } catch (error) {
      await caller.close();
      throw error;
    }
  }

  call<T>(method: string, args: unknown[] = [], onProgress?: ProgressListener): Promise<T> {
    return this.ask({ kind: 'call', method, args, reports: onProgress !== undefined }, onProgress);
  }

  callSync<T>(method: string, args: unknown[]): T {
    Atomics.store(this.answered, 0, 0);
    this.post({ kind: 'call', method, args }, true);
    Atomics.wait(this.answered, 0, 0);
    const answer = receiveMessageOnPort(this.ports.port1);
    if (answer) return this.unpack(answer.message);
    this.ended ??= new FrcError('io', 'the thread that reads a remote file has stopped');
    throw this.ended;
  }

  async *iterate<T>(method: string, args: unknown[] = []): AsyncGenerator<T> {
    const iterator = await this.call<number>(method, args);
    try {
      for (;;) {
        const { done, value } = await this.ask<IteratorResult<T>>({ kind: 'next', iterator });
        if (done) return;
        yield value;
      }
    } finally {
      if (!this.ended) await this.ask({ kind: 'return', iterator });
    }
  }

  /** Calls fail with `reason` from now on. The thread's descriptors and its own threads end with it. */
  async close(reason: Error = new FrcError('usage', 'it has been closed')): Promise<void> {
    this.ended ??= reason;
    for (const [id, settle] of this.pending) settle({ id, failure: this.ended });
    this.signal?.removeEventListener('abort', this.abort);
    this.ports.port1.close();
    await this.worker.terminate();
  }

  private async ask<T>(action: Action, onProgress?: ProgressListener): Promise<T> {
    const id = this.post(action, false);
    this.worker.ref();
    try {
      const outcome = await new Promise<Outcome>((resolve, reject) =>
        this.pending.set(id, (news) => {
          if (news.progress === undefined) resolve(news);
          else Promise.resolve(news.progress).then(onProgress).catch(reject);
        }),
      );
      return this.unpack(outcome);
    } finally {
      this.pending.delete(id);
      // What is left open must not keep the process alive. A thread that is ending must, until it has ended.
      if (this.pending.size === 0 && !this.ended) this.worker.unref();
    }
  }

  private post(action: Action, blocking: boolean): number {
    if (this.ended) throw this.ended;
    this.worker.postMessage({ id: ++this.calls, action, blocking } satisfies Call);
    return this.calls;
  }

  private unpack<T>({ value, failure, kind, state }: Outcome): T {
    this.state = (state as State | undefined) ?? this.state;
    if (failure !== undefined) throw kind ? new FrcError(kind, failure.message) : failure;
    return value as T;
  }
}
