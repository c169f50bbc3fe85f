import type { Command } from 'commander';
import { transaction } from '../../edit/calls.js';
import {
  addEditFlags,
  addTargetFlags,
  type EditFlags,
  editOptions,
  reportEdit,
  type TargetFlags,
  targetOf,
} from '../edit-flags.js';
import { usageError } from '../failure.js';
import { examples } from '../help.js';
import { splitKey } from '../option-values.js';
import { counted } from '../quantities.js';

export function define(command: Command): void {
  command.requiredOption(
    '--set <c=V>',
    'a column and its new value, which is not SQL; c= is a null; may be repeated',
    (pairs: string, earlier: string[] = []) => [...earlier, pairs],
  );
  addEditFlags(addTargetFlags(command))
    .summary('change values in a file')
    .description('Set columns in the rows that meet a condition. It rewrites the pages that hold those rows.')
    .argument('<file>', 'a .frpage file')
    .addHelpText(
      'after',
      examples({
        'frc update sales.frpage --set quantity=3 --where "order_id = 100500"': 'one value',
        'frc update sales.frpage --set "city=New York" --where "city = \'NYC\'"': 'text needs no quotes',
      }),
    )
    .action(run);
}

async function run(file: string, flags: EditFlags & TargetFlags & { set: string[] }): Promise<void> {
  const target = targetOf(flags);
  const report = await transaction(
    file,
    (table) => {
      const names = table.columns.map(({ name }) => name);
      const pairs = flags.set.flatMap((list) => Object.entries(splitKey(list, names, '--set')));
      const twice = pairs.find(([name], at) => pairs.findIndex(([other]) => other === name) < at);
      if (twice) throw usageError(`--set names "${twice[0]}" twice`);
      return table.update({ ...target, set: Object.fromEntries(pairs) });
    },
    editOptions(file, flags),
  );
  await reportEdit(file, flags, report, `updated ${counted(report.rows, 'row')}`);
}
