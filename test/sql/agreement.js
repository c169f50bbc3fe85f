import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { JOIN_METHODS } from '../../dist/sql/settings.js';
import { seeded } from '../support/random.js';
import { assertSame, duckAnswer, ownAnswer } from './oracle.js';
import { queryMaker } from './queries.js';
import { loadDuck, storeTables } from './tables.js';

const OPTIMIZERS = ['min-2', 'min-1', 'opt', 'two-step', 'eager', 'lazy', 'transient'];
const JOINS = [undefined, ...JOIN_METHODS];
const FIRST_SEED = Number(process.env.FUZZ_FIRST ?? 0);
const ROUNDS = Number(process.env.FUZZ_SEEDS ?? 1);

/** Each storage gets random queries under every pair of an optimizer and a join method, in ample and in tight memory. */
export function agreeOnRandomQueries(storages, salt) {
  describe.each(storages.map((storage, at) => [storage, 10 * salt + at]))('with %j', (storage, number) => {
    let [duck, stored] = [];
    beforeAll(async () => {
      [duck, stored] = [await loadDuck(), await storeTables(storage)];
    }, 120_000);
    afterAll(() => stored.remove());

    test.each(OPTIMIZERS)('random queries under %s agree with DuckDB', async (optimizer) => {
      let answered = 0;
      for (let round = FIRST_SEED; round < FIRST_SEED + ROUNDS; round++) {
        const random = seeded(1000 * round + 10 * number + OPTIMIZERS.indexOf(optimizer));
        const next = queryMaker(random);
        for (const join of JOINS) {
          let made = next();
          while (join && !made.sql.includes(' join ')) made = next();
          const { sql, ordered } = made;
          const options = {
            optimizer,
            join,
            ...(random() < 0.5 && { memory: 64 * 1024 }),
            ...(random() < 0.3 && { threads: 3, offloadRows: 300 }),
          };
          const label = `${sql} under ${JSON.stringify(options)}`;
          const expected = await duckAnswer(duck, sql).catch((error) =>
            expect(error.message, label).toMatch(/overflow|out of range/i),
          );
          if (expected?.rows === undefined) continue;
          const { rows } = await ownAnswer(sql, stored.tables, options).catch((error) =>
            Promise.reject(new Error(`${error.message}: ${label}`, { cause: error })),
          );
          assertSame(rows, expected, { ordered, label });
          answered++;
        }
      }
      expect(answered).toBeGreaterThanOrEqual(ROUNDS * (JOINS.length - 1));
    });
  });
}
