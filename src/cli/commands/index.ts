import { existsSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { createIndex, dropIndex } from '../../edit/calls.js';
import type { IndexOptions } from '../../index-types.js';
import { INDEX_KINDS } from '../../store/catalog.js';
import { addEditFlags, type EditFlags, editOptions, reportEdit } from '../edit-flags.js';
import { usageError } from '../failure.js';
import { examples } from '../help.js';
import { indexGrid } from '../index-grid.js';
import { parseIndex, parseSize } from '../option-values.js';
import { withTable } from '../packed-input.js';
import { paletteFor } from '../palette.js';
import { inputName } from '../paths.js';
import { printJson, printLines, printNotices } from '../print.js';
import { formatBytes } from '../quantities.js';

interface CreateFlags extends EditFlags, Omit<IndexOptions, 'key' | 'references'> {
  key: string;
  references?: string;
}

export function define(command: Command): void {
  command
    .summary('create, list or drop indexes')
    .description('Indexes lie in the file itself. get --key, extract --where and query use them without being told.')
    .addHelpText(
      'after',
      examples({
        'frc index create sales.frpage --key city': 'let frc pick the kind',
        'frc index create sales.frpage --key quantity,total --kind rtree': 'for windows',
        'frc index list sales.frpage': 'see their sizes',
        'frc index drop sales.frpage --name city_btree': 'remove one',
      }),
    );
  addEditFlags(
    command
      .command('create')
      .summary('build an index')
      .description("Build an index. It reads the key's columns of every page, and adds to the file.")
      .argument('<file>', 'a .frpage file')
      .requiredOption('--key <a,b>', 'the columns; for an rtree, xmin/xmax is one side of a rectangle')
      .addOption(
        new Option('--kind <kind>', 'the kind of index; if not given, frc picks one and says why').choices(INDEX_KINDS),
      )
      .option('--name <name>', "the index's name; by default the columns and the kind, joined by _")
      .option('--references <file:column>', 'the dimension table of a join or bitmap-join')
      .option('--bits <count>', 'the bits of each lossy coordinate of an rtree', parseIndex)
      .addOption(new Option('--packing <name>', 'how an rtree is loaded; gbpack by default').choices(['gbpack', 'str']))
      .option('--page-size <size>', 'the ceiling on an index page, 4K by default', parseSize),
  ).action(create);
  command
    .command('list')
    .summary("list a file's indexes")
    .description("List a file's indexes.")
    .argument('<file>', 'a .frpage file, its http(s) address, or a dataset; - is standard input')
    .option('--json', 'report as JSON')
    .action(list);
  addEditFlags(
    command
      .command('drop')
      .summary('remove an index')
      .description('Remove an index. frc vacuum gives its room back.')
      .argument('<file>', 'a .frpage file')
      .argument('[name]', "the index's name")
      .option('--name <name>', 'the name, in the place of the argument'),
  ).action(drop);
}

/** Both a path and a column's name may hold colons. */
function splitReference(text: string): IndexOptions['references'] {
  const colons = [...text.matchAll(/:/g)].map(({ index }) => index);
  const colon = colons.find((at) => existsSync(text.slice(0, at))) ?? colons.at(-1);
  if (!colon) throw usageError(`--references takes a file and a column, such as part.frpage:id, not "${text}"`);
  return { file: text.slice(0, colon), column: text.slice(colon + 1) };
}

async function create(file: string, flags: CreateFlags): Promise<void> {
  const references = flags.references === undefined ? undefined : splitReference(flags.references);
  const index = await createIndex(file, { ...flags, ...editOptions(file, flags), key: [flags.key], references });
  const choice = index.reason ? `; chose ${index.kind} because ${index.reason}` : '';
  await reportEdit(file, flags, index, `created the index ${index.name}, ${formatBytes(index.bytes)}${choice}`);
}

function list(file: string, flags: { json?: boolean }): Promise<void> {
  return withTable(file, async (table) => {
    const indexes = await table.indexes();
    await printNotices(inputName(file), table.notices);
    if (flags.json) await printJson({ indexes });
    else if (indexes.length > 0) await printLines(indexGrid(indexes, await paletteFor(process.stdout)));
    else await printNotices(inputName(file), ['it has no index']);
  });
}

async function drop(file: string, given: string | undefined, flags: EditFlags & { name?: string }): Promise<void> {
  const name = given ?? flags.name;
  if (name === undefined || name !== (flags.name ?? name))
    throw usageError('name one index; frc index list shows them');
  await dropIndex(file, name, editOptions(file, flags));
  await reportEdit(file, flags, { dropped: name }, `dropped the index ${name}`);
}
