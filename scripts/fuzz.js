// Runs the fuzzers of test/fuzz on the built package, and lists the seeds that fail, hang or run out of memory.
//
//   node scripts/fuzz.js [--seconds 60] [--seed FIRST] [--count N] [reader|container|text|splitter]...
import { parseArgs } from 'node:util';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';

const FUZZERS = { reader: 'fuzzReader', container: 'fuzzContainer', text: 'fuzzText', splitter: 'fuzzSplitter' };
/** Of the process's CPU time, so that a busy machine raises no alarm. */
const HANG_SECONDS = 15;
const HEAP_MIB = 512;

async function work({ name, first }) {
  const fuzzers = { ...(await import('../test/fuzz/reader.js')), ...(await import('../test/fuzz/inputs.js')) };
  for (let seed = first; ; seed++) {
    parentPort.postMessage({ seed });
    await fuzzers[FUZZERS[name]](seed).catch((error) => parentPort.postMessage({ seed, fault: error.stack }));
  }
}

/** Resolves to the next seed once the thread is stopped, or has died. */
function watch(name, first, isOver, report) {
  const worker = new Worker(new URL(import.meta.url), {
    workerData: { name, first },
    resourceLimits: { maxOldGenerationSizeMb: HEAP_MIB },
  });
  let [current, since] = [first, process.cpuUsage()];
  return new Promise((resolve) => {
    const stop = (fault) => {
      clearInterval(timer);
      worker.removeAllListeners('message');
      if (fault) report(current, fault);
      worker.terminate().then(() => resolve(fault ? current + 1 : current));
    };
    const timer = setInterval(() => process.cpuUsage(since).user > 1e6 * HANG_SECONDS && stop('it hangs'), 500);
    worker.on('error', (error) => stop(error.stack));
    worker.on('message', ({ seed, fault }) => {
      [current, since] = [seed, process.cpuUsage()];
      if (fault) report(seed, fault);
      else if (isOver(seed)) stop();
    });
  });
}

async function main() {
  const options = { seconds: { type: 'string', default: '60' }, seed: { type: 'string' }, count: { type: 'string' } };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const names = positionals.length > 0 ? positionals : Object.keys(FUZZERS);
  if (!names.every((name) => name in FUZZERS)) throw new Error(`the fuzzers are ${Object.keys(FUZZERS).join(', ')}`);
  const first = Number(values.seed ?? Math.floor(Math.random() * 1e9));
  for (const name of names) {
    const deadline = Date.now() + 1000 * values.seconds;
    const isOver = (seed) => (values.count ? seed >= first + Number(values.count) : Date.now() > deadline);
    let [seed, faults] = [first, 0];
    const report = (at, fault) => {
      faults++;
      process.exitCode = 1;
      console.log(`${name} --seed ${at} --count 1\n${fault.split('\n').slice(0, 6).join('\n')}`);
    };
    while (!isOver(seed)) seed = await watch(name, seed, isOver, report);
    console.log(`${name}: ${seed - first} seeds from ${first}, ${faults} failed`);
  }
}

await (isMainThread ? main() : work(workerData));
