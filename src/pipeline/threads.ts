// Runs jobs on worker threads. A job may ask the main thread questions while it runs.
import { parentPort, type TransferListItem, type Worker, workerData } from 'node:worker_threads';
import { FrcError, type FrcErrorKind } from '../errors.js';
import { Heap, kernelModule } from '../kernels/heap.js';
import { startThread } from '../start-thread.js';

export type Ask<Question, Answer> = (question: Question) => Promise<Answer>;

type ToWorker<Job, Answer> = { job: Job } | { answer: Answer };
type FromWorker<Result, Question> =
  { result: Result } | { question: Question } | { failure: Error; kind: FrcErrorKind | undefined };

/** Left alone, the space for new objects grows to 48 MiB a thread in a long run. These jobs make few that last. */
const LIMITS = { maxYoungGenerationSizeMb: 6 };

/** Jobs start in the order given. Workers start when first needed. */
export class WorkerPool<Job, Result, Question = never, Answer = never> {
  private readonly script: URL;
  private readonly size: number;
  private readonly setup: unknown;
  private readonly workers: Worker[] = [];
  private readonly idle: Worker[] = [];
  private readonly waiting: ((worker: Worker) => void)[] = [];
  private closing: Promise<unknown> | undefined;

  constructor(script: URL, size: number, setup?: unknown) {
    this.script = script;
    this.size = size;
    this.setup = setup;
  }

  /** Starts workers ahead of their jobs, while the caller is still busy. */
  warmUp(count: number): void {
    while (this.workers.length < Math.min(count, this.size)) this.idle.push(this.start());
  }

  async run(job: Job, transfer: TransferListItem[], answer?: Ask<Question, Answer>): Promise<Result> {
    if (this.idle.length === 0) this.warmUp(this.workers.length + 1);
    const worker = this.idle.shift() ?? (await new Promise<Worker>((resolve) => this.waiting.push(resolve)));
    worker.ref();
    const result = await new Promise<Result>((resolve, reject) => {
      worker.removeAllListeners('message').removeAllListeners('error').on('error', reject);
      worker.on('message', (message: FromWorker<Result, Question>) => {
        if ('result' in message) resolve(message.result);
        else if ('question' in message)
          answer?.(message.question).then((reply) => worker.postMessage({ answer: reply }), reject);
        else reject(message.kind ? new FrcError(message.kind, message.failure.message) : message.failure);
      });
      worker.postMessage({ job }, transfer);
    });
    // An abandoned iterator must not keep the process alive.
    worker.unref();
    const next = this.waiting.shift();
    if (next) next(worker);
    else this.idle.push(worker);
    return result;
  }

  /** It may be called early, and again to wait for the end. */
  async close(): Promise<void> {
    this.closing ??= Promise.all(this.workers.map((worker) => worker.terminate()));
    await this.closing;
  }

  private start(): Worker {
    const worker = startThread(this.script, { module: kernelModule(), setup: this.setup }, LIMITS);
    this.workers.push(worker);
    return worker;
  }
}

/** The worker's side. `start` gets the thread's heap and the pool's set-up, and returns what handles each job. */
export function serveJobs<Setup, Job, Result, Question = never, Answer = never>(
  start: (heap: Heap, setup: Setup) => (job: Job, ask: Ask<Question, Answer>) => Promise<[Result, TransferListItem[]]>,
): void {
  const { module, setup } = workerData as { module: WebAssembly.Module; setup: Setup };
  const send = (message: FromWorker<Result, Question>, transfer: TransferListItem[] = []): void =>
    parentPort?.postMessage(message, transfer);
  let handle: ReturnType<typeof start> | undefined;
  let answered: (answer: Answer) => void;
  const ask: Ask<Question, Answer> = (question) =>
    new Promise((resolve) => {
      answered = resolve;
      send({ question });
    });
  parentPort?.on('message', async (message: ToWorker<Job, Answer>) => {
    if ('answer' in message) return answered(message.answer);
    try {
      handle ??= start(new Heap(module), setup);
      const [result, transfer] = await handle(message.job, ask);
      send({ result }, transfer);
    } catch (failure) {
      send({ failure: failure as Error, kind: failure instanceof FrcError ? failure.kind : undefined });
    }
  });
}

/** Keeps up to `ahead` jobs running, and yields their results in order. */
export async function* inOrder<Item, Result>(
  items: AsyncIterable<Item> | Iterable<Item>,
  ahead: number,
  run: (item: Item) => Promise<Result>,
): AsyncGenerator<Result> {
  const running: Promise<Result>[] = [];
  for await (const item of items) {
    const result = run(item);
    // A failure is reported when its turn comes.
    result.catch(() => {});
    running.push(result);
    if (running.length >= ahead) yield await (running.shift() as Promise<Result>);
  }
  for (const result of running) yield await result;
}
