import type { Command } from 'commander';
import { deleteRows } from '../../edit/calls.js';
import {
  addEditFlags,
  addTargetFlags,
  type EditFlags,
  editOptions,
  reportEdit,
  type TargetFlags,
  targetOf,
} from '../edit-flags.js';
import { examples } from '../help.js';
import { counted } from '../quantities.js';

export function define(command: Command): void {
  addEditFlags(addTargetFlags(command))
    .summary('remove rows from a file')
    .description(
      'Remove the rows that meet a condition. It rewrites the pages that hold them. Their bytes stay in the file until frc vacuum.',
    )
    .argument('<file>', 'a .frpage file')
    .addHelpText('after', examples({ 'frc delete sales.frpage --where "quantity = 0"': 'remove some rows' }))
    .action(run);
}

async function run(file: string, flags: EditFlags & TargetFlags): Promise<void> {
  const report = await deleteRows(file, { ...targetOf(flags), ...editOptions(file, flags) });
  await reportEdit(file, flags, report, `deleted ${counted(report.rows, 'row')}`);
}
