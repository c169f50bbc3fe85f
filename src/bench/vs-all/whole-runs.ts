// Compressing and restoring, as whole processes from file to file.
import { closeSync, fsyncSync, openSync, renameSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { checkSameValues, haveSameBytes } from './checks.js';
import type { Command } from './command.js';
import { type Contender, RESTORED } from './contender.js';
import type { Referee } from './referee.js';
import type { ToolFigures } from './report.js';
import type { Trial } from './trial.js';
import { Job, type Sample, takeTurns } from './turns.js';

type WholeFigures = Omit<ToolFigures, 'readers'>;

export const USUAL_PROCESS_SECONDS = 1.5;

/** Leaves each contender's file in the folder. Those that failed are not in the result. */
export async function timeWholeRuns(
  trial: Trial,
  contenders: readonly Contender[],
  runs: number,
  referee: Referee,
): Promise<Map<Contender, WholeFigures>> {
  const entries = [];
  for (const contender of contenders) {
    const { compress, restore } = contender;
    const job = (work: () => Promise<Sample>) => new Job(() => referee.attempt(contender, work));
    const restorer = restore && new Restorer(trial, contender, restore);
    if (typeof compress === 'function') await referee.attempt(contender, compress);
    entries.push({
      contender,
      restorer,
      compress: typeof compress === 'function' ? undefined : job(() => writeAfresh(trial, compress, contender.file)),
      restore: restorer && job(() => restorer.run()),
    });
  }
  const jobs = entries.flatMap(({ compress, restore }) => [compress ?? [], restore ?? []].flat());
  await takeTurns(jobs, runs, USUAL_PROCESS_SECONDS);

  const figures = new Map<Contender, WholeFigures>();
  for (const { contender, restorer, compress, restore } of entries) {
    const { name, version, file } = contender;
    if (referee.isOut(name)) continue;
    figures.set(contender, {
      name,
      version,
      bytes: statSync(join(trial.folder, file)).size,
      sameBytes: restorer?.sameBytes ?? null,
      compress: compress?.timing ?? null,
      restore: restore?.timing ?? null,
    });
  }
  return figures;
}

/** Runs a command that writes `file`. The file is synced off the clock, or the next tool would wait for that. */
export async function writeAfresh({ folder, run }: Trial, command: Command, file: string): Promise<Sample> {
  rmSync(join(folder, file), { force: true });
  const sample = await run(command);
  sync(join(folder, file));
  return sample;
}

function sync(path: string): void {
  const descriptor = openSync(path, 'r+');
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Restores a contender's file, and checks the result each time. */
class Restorer {
  sameBytes = true;
  private readonly trial: Trial;
  private readonly contender: Contender;
  private readonly command: Command;
  /** The file that the result should equal: the original, or an earlier result whose values were checked. */
  private model: string;

  constructor(trial: Trial, contender: Contender, command: Command) {
    this.trial = trial;
    this.contender = contender;
    this.command = command;
    this.model = trial.input;
  }

  async run(): Promise<Sample> {
    const { folder, run } = this.trial;
    try {
      const sample = await run(this.command);
      if (!haveSameBytes(folder, RESTORED, this.model)) await this.acceptRespelled();
      return sample;
    } finally {
      rmSync(join(folder, RESTORED), { force: true });
    }
  }

  private async acceptRespelled(): Promise<void> {
    if (this.contender.exact) throw new Error('it restored other bytes than it was given');
    await checkSameValues(this.trial, RESTORED);
    this.sameBytes = false;
    this.model = `${this.contender.file}.csv`;
    const kept = join(this.trial.folder, this.model);
    renameSync(join(this.trial.folder, RESTORED), kept);
    sync(kept);
  }
}
