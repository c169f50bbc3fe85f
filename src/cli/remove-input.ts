import { existsSync, lstatSync } from 'node:fs';
import { unlink } from 'node:fs/promises';
import { FrcError } from '../errors.js';
import { openInput } from '../ingest/input.js';
import { ioError } from '../io-error.js';
import { LineSum } from './line-sum.js';
import { withTable } from './packed-input.js';
import { type Job, regularFile } from './paths.js';

/** Refuses `--rm`, before any work, where the job could not give this very file back. */
export async function checkRemovable(
  { input, output }: Job,
  { force, discardOrder, partSize }: { force?: boolean; discardOrder?: boolean; partSize?: number },
): Promise<void> {
  const refuse = (reason: string) => new FrcError('unsupported', `${input}: ${reason}`);
  if (existsSync(input) && !regularFile(input)) throw refuse('--rm removes only regular files');
  if (partSize === undefined && existsSync(output) && !regularFile(output))
    throw refuse(`--rm must read ${output} back, and it is not a file`);
  if (force) return;
  if (discardOrder) throw refuse('its rows would come back, but not their order; add -f to remove it');

  const text = await openInput(input);
  await text.close();
  if (text.format) throw refuse('its types and values would come back, but not these bytes; add -f to remove it');
  if (text.compression)
    throw refuse(`the text inside would come back, but not this ${text.compression} file; add -f to remove it`);
  if (lstatSync(input).isSymbolicLink()) throw refuse('this link would come back as a file; add -f to remove it');
}

/** Deletes the input once the output on disk is seen to restore it. */
export async function removeInput(
  job: Job,
  { orderDiscarded, memory }: { orderDiscarded?: boolean; memory?: number } = {},
): Promise<void> {
  const version = () => {
    const stats = regularFile(job.input);
    return `${stats?.ino} ${stats?.size} ${stats?.mtimeNs}`;
  };
  const compared = version();
  const matches =
    (await restoresValues(job)) ?? (orderDiscarded ? await restoresLines(job) : await restoresInput(job, memory));
  if (!matches || version() !== compared) {
    throw new FrcError('io', `${job.input}: kept, since ${job.output} does not match it; did it change meanwhile?`);
  }
  await unlink(job.input).catch((error) => {
    throw ioError(error, job.input);
  });
}

/** Undefined for text. Checksums vouch for the values that were read, so the input must not have changed since. */
function restoresValues({ input, output }: Job): Promise<boolean | undefined> {
  return withTable(output, async (table) => {
    if (table.originalFormat === 'delimited') return undefined;
    const { problems } = await table.verify();
    return problems.length === 0 && Number(regularFile(input)?.ctimeMs) <= performance.timeOrigin;
  });
}

function restoresInput({ input, output }: Job, memory: number | undefined): Promise<boolean> {
  return withTable(output, async (table) => {
    const text = await openInput(input);
    try {
      for await (const restored of table.extract({ memory })) {
        const original = Buffer.allocUnsafe(restored.length);
        if ((await text.read(original)) < restored.length || !original.equals(restored)) return false;
      }
      return (await text.read(new Uint8Array(1))) === 0;
    } finally {
      await text.close();
    }
  });
}

/** Whether the output holds the input's lines, in any order. */
function restoresLines({ input, output }: Job): Promise<boolean> {
  return withTable(output, async (table) => {
    const [restored, original] = [new LineSum(), new LineSum()];
    for await (const chunk of table.extract()) restored.add(chunk);
    const text = await openInput(input);
    try {
      const buffer = Buffer.allocUnsafe(1024 * 1024);
      for (let count = await text.read(buffer); count > 0; count = await text.read(buffer))
        original.add(buffer.subarray(0, count));
    } finally {
      await text.close();
    }
    return restored.finish() === original.finish();
  });
}
