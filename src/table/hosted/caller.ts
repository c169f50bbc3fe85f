// The caller's end of the thread that holds a remote table.
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { FrcError } from '../../errors.js';
import { printable } from '../../printable.js';
import { startFetcher } from '../../store/remote/fetcher-link.js';
import type { ProgressListener } from '../../types.js';
import type { Call, HostLink, Outcome, TableState } from './protocol.js';

export class Caller {
  state: TableState = { stats: { pagesRead: 0, pagesTotal: 0, bytesRead: 0 }, notices: [] };
  private readonly name: string;
  private readonly worker: Worker;
  private readonly ports = new MessageChannel();
  private readonly answered = new Int32Array(new SharedArrayBuffer(4));
  private readonly pending = new Map<number, (outcome: Outcome) => void>();
  private calls = 0;
  /** Why no call can be answered any more. */
  private ended: Error | undefined;

  constructor(name: string) {
    this.name = printable(name);
    startFetcher();
    const workerData: HostLink = { port: this.ports.port2, answered: this.answered };
    const options = { workerData, transferList: [workerData.port], execArgv: [] };
    this.worker = new Worker(new URL('./host.js', import.meta.url), options);
    this.worker.on('message', (outcome: Outcome) => this.pending.get(outcome.id)?.(outcome));
    this.worker.on('error', (error) => this.end(error));
  }

  async call<T>(method: Call['method'], args: unknown[] = [], onProgress?: ProgressListener): Promise<T> {
    const id = this.post({ method, args });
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
      // A table that is left open must not keep the process alive.
      if (this.pending.size === 0) this.worker.unref();
    }
  }

  callSync<T>(method: Call['method'], args: unknown[]): T {
    Atomics.store(this.answered, 0, 0);
    this.post({ method, args, blocking: true });
    Atomics.wait(this.answered, 0, 0);
    const answer = receiveMessageOnPort(this.ports.port1);
    if (answer) return this.unpack(answer.message);
    this.ended ??= new FrcError('io', `${this.name}: the thread that reads it has stopped`);
    throw this.ended;
  }

  async *iterate<T>(method: Call['method'], args: unknown[] = []): AsyncGenerator<T> {
    const iterator = await this.call<number>(method, args);
    try {
      for (;;) {
        const { done, value } = await this.call<IteratorResult<T>>('next', [iterator]);
        if (done) return;
        yield value;
      }
    } finally {
      if (!this.ended) await this.call('return', [iterator]);
    }
  }

  /** The thread's descriptors and its own threads end with it. */
  async close(): Promise<void> {
    this.end(new FrcError('usage', `${this.name}: the table has been closed`));
    this.ports.port1.close();
    await this.worker.terminate();
  }

  private post(call: Omit<Call, 'id'>): number {
    if (this.ended) throw this.ended;
    this.worker.postMessage({ ...call, id: ++this.calls });
    return this.calls;
  }

  private unpack<T>({ value, failure, kind, state }: Outcome): T {
    this.state = state ?? this.state;
    if (failure) throw kind ? new FrcError(kind, failure.message) : failure;
    return value as T;
  }

  private end(failure: Error): void {
    this.ended ??= failure;
    for (const [id, settle] of this.pending) settle({ id, failure });
  }
}
