import { writeFileSync } from 'node:fs';
import { DuckDBInstance } from '@duckdb/node-api';
import { expect, test } from 'vitest';
import { compareStrategies, STRATEGIES } from '../../dist/bench/queries.js';
import { QUERY_SET } from '../../dist/bench/query-set.js';
import { generateTpch } from '../../dist/bench/tpch-tables.js';
import { query } from '../../dist/index.js';
import { prepareTables } from '../../scripts/sql/tpch.js';
import { scratchFolder } from '../scratch-folder.js';
import { assertSame, duckAnswer, ownAnswer } from './oracle.js';

test("on generated tables like TPC-H's, the answers are DuckDB's, Min-2 is within 1% of OPT, and the bench runs", async () => {
  const path = scratchFolder();
  for (const [name, text] of Object.entries(generateTpch(0.002))) writeFileSync(path(`${name}.csv`), text);
  const { tables, readers } = await prepareTables(path(), path());
  const duck = await (await DuckDBInstance.create(':memory:', { threads: '1' })).connect();
  for (const [name, reader] of Object.entries(readers)) await duck.run(`create table ${name} as from ${reader}`);
  for (const [label, sql] of Object.entries(QUERY_SET)) {
    const { rows, result } = await ownAnswer(sql, tables);
    assertSame(rows, await duckAnswer(duck, sql), { ordered: label !== 'Figure 1', label });
    const optimal = await query(sql, tables, { optimizer: 'opt' });
    await optimal.close();
    const ratio = result.stats.estimatedCost / optimal.stats.estimatedCost;
    expect(ratio, label).toBeGreaterThan(1 - 1e-9);
    expect(ratio, label).toBeLessThan(1.01);
  }

  const { settings } = await compareStrategies(path(), { Q10: QUERY_SET.Q10 });
  expect(settings[1].memory).toBeLessThan(settings[0].memory);
  for (const { queries } of settings) {
    expect(Object.keys(queries.Q10)).toEqual(STRATEGIES);
    for (const run of Object.values(queries.Q10))
      expect(run.estimatedCost / queries.Q10.opt.estimatedCost).toBeGreaterThan(1 - 1e-9);
    expect(queries.Q10.opt.plansPriced).toBeGreaterThan(queries.Q10['min-2'].plansPriced);
  }
});
