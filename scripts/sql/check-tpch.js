// Holds frc's answers to the TPC-H queries against DuckDB's, in ample and in tight memory, and Min-2's plans against OPT's.
//
//   node scripts/sql/check-tpch.js FOLDER
import assert from 'node:assert/strict';
import { DuckDBInstance } from '@duckdb/node-api';
import { QUERY_SET } from '../../dist/bench/query-set.js';
import { query } from '../../dist/index.js';
import { withTemporaryFolder } from '../../dist/store/temporary-folder.js';
import { assertSame, duckAnswer, ownAnswer } from '../../test/sql/oracle.js';
import { prepareTables } from './tpch.js';

const MEMORIES = { ample: undefined, tight: 8 * 1024 * 1024 };
const MAX_COST_RATIO = 1.01;

/** The columns of its ORDER BY leave ties, which either engine may give in any order. */
function assertFigureOrder(rows) {
  const keys = rows.map(([name, , , comment]) => `${name}\0${comment}`);
  assert.ok(
    keys.every((key, at) => at === 0 || keys[at - 1] <= key),
    'Figure 1 is out of order',
  );
}

await withTemporaryFolder(async (folder) => {
  const { tables, readers } = await prepareTables(process.argv[2], folder);
  const duck = await (await DuckDBInstance.create()).connect();
  for (const [name, reader] of Object.entries(readers)) await duck.run(`create table ${name} as from ${reader}`);
  for (const [name, sql] of Object.entries(QUERY_SET)) {
    const expected = await duckAnswer(duck, sql);
    const ratios = [];
    for (const [room, memory] of Object.entries(MEMORIES)) {
      const { rows, result } = await ownAnswer(sql, tables, { memory });
      assertSame(rows, expected, { ordered: name !== 'Figure 1', label: `${name} in ${room} memory` });
      if (name === 'Figure 1') assertFigureOrder(rows);
      const optimal = await query(sql, tables, { memory, optimizer: 'opt' });
      await optimal.close();
      ratios.push(result.stats.estimatedCost / optimal.stats.estimatedCost);
    }
    console.log(
      `${name}: ${expected.rows.length} rows agree; Min-2 costs ${ratios.map((ratio) => ratio.toFixed(4)).join(' and ')} of OPT`,
    );
    if (Math.max(...ratios) > MAX_COST_RATIO) process.exitCode = 1;
  }
});
