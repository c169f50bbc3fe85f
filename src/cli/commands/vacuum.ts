import type { Command } from 'commander';
import { vacuum } from '../../edit/calls.js';
import { addEditFlags, type EditFlags, editOptions, reportEdit } from '../edit-flags.js';
import { examples } from '../help.js';
import { threadsOption } from '../option-values.js';
import { formatBytes } from '../quantities.js';

export function define(command: Command): void {
  addEditFlags(command.addOption(threadsOption()))
    .summary('give back the room that changes have left')
    .description(
      'Compress the table anew and build its indexes again, beside the file, and then put that in its place. It costs as much as decompress, compress and verify together.',
    )
    .argument('<file>', 'a .frpage file')
    .addHelpText('after', examples({ 'frc vacuum sales.frpage': 'after many changes' }))
    .action(run);
}

async function run(file: string, flags: EditFlags & { threads?: number }): Promise<void> {
  const report = await vacuum(file, { ...editOptions(file, flags), threads: flags.threads || undefined });
  await reportEdit(file, flags, report, `${formatBytes(report.bytesBefore)} → ${formatBytes(report.bytes)}`);
}
