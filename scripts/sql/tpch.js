// The tables of TPC-H, for frc and for DuckDB.
import { execFileSync } from 'node:child_process';
import { existsSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { TPCH_TABLES } from '../../dist/bench/tpch-queries.js';
import { compress, open } from '../../dist/index.js';

const DUCK_TYPES = { integer: 'BIGINT', decimal: 'DECIMAL(15,2)', date: 'DATE', text: 'VARCHAR' };

/** `source` holds NAME.csv or NAME.csv.xz, and perhaps NAME.frpage. What is missing is made in `folder`. */
export async function prepareTables(source, folder) {
  const [tables, readers] = [{}, {}];
  for (const name of TPCH_TABLES) {
    const found = (extension) => [source, folder].map((place) => join(place, name + extension)).find(existsSync);
    const csv = found('.csv') ?? join(folder, `${name}.csv`);
    if (!existsSync(csv))
      execFileSync('xz', ['-dc', join(source, `${name}.csv.xz`)], { stdio: ['ignore', openSync(csv, 'w'), 'inherit'] });
    tables[name] = found('.frpage') ?? join(folder, `${name}.frpage`);
    if (!existsSync(tables[name])) await compress(csv, tables[name]);
    const table = await open(tables[name]);
    const types = table.columns.map((column) => `'${column.name}': '${DUCK_TYPES[column.type]}'`);
    readers[name] = `read_csv(${quoted(csv)}, header = true, columns = {${types}})`;
    await table.close();
  }
  return { tables, readers };
}

export const quoted = (text) => `'${text.replaceAll("'", "''")}'`;
