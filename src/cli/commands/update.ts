import type { Command } from 'commander';
import { unknownColumn } from '../../columns/column-lookup.js';
import { transaction } from '../../edit/calls.js';
import { FrcError } from '../../errors.js';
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

/** A mistyped name must not become part of the value before it, so a value that holds `,x=` needs quotes. */
function pairsOf(list: string, names: readonly string[]): [string, string | null][] {
  const [, name, quoted] = /^([^=]+)="([^"]*,[^",=]+=[^"]*)"$/.exec(list) ?? [];
  if (name !== undefined) return [[name, quoted]];
  const pairs = Object.entries(splitKey(list, names, '--set'));
  const [stray] = pairs.slice(1).find(([later]) => !names.includes(later)) ?? [];
  if (stray === undefined) return pairs;
  const { kind, message } = unknownColumn(stray, names);
  throw new FrcError(kind, `${message}. If it is part of a value, put that in double quotes: --set 'c="a,b=1"'`);
}

async function run(file: string, flags: EditFlags & TargetFlags & { set: string[] }): Promise<void> {
  const target = targetOf(flags);
  const report = await transaction(
    file,
    (table) => {
      const names = table.columns.map(({ name }) => name);
      const pairs = flags.set.flatMap((list) => pairsOf(list, names));
      const twice = pairs.find(([name], at) => pairs.findIndex(([other]) => other === name) < at);
      if (twice) throw usageError(`--set names "${twice[0]}" twice`);
      return table.update({ ...target, set: Object.fromEntries(pairs) });
    },
    editOptions(file, flags),
  );
  await reportEdit(file, flags, report, `updated ${counted(report.rows, 'row')}`);
}
