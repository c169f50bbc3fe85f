import { expect, test } from 'vitest';
import { checkAllReads } from '../support/agreement.js';
import { times } from '../support/random.js';

const dates = times(400, (day) => new Date(Date.UTC(2023, 0, 1 + day)).toISOString().slice(0, 10));

test.each([
  '2023-02-29',
  '2023-04-31',
  '2023-13-01',
  '2023-00-10',
  '2023-01-00',
  '2023/01/02',
  '2023-01-0A',
  '9999-12-32',
])('%s among dates stays as it was written', async (odd) => {
  const { values } = await checkAllReads(`day\n${dates.with(333, odd).join('\n')}\n`);
  expect(values.get('day')[332]).toBe(dates[332]);
});
