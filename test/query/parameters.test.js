import { expect, test } from 'vitest';
import { packedWorkspace } from '../cli/workspace.js';
import { extracted, tableOf } from '../support/files.js';

const ODD = "x' OR 'a' = 'a";
const TEXT = `id,big,name,day\n0,9007199254740992,${ODD},2024-01-01\n1,9007199254740993,?,2024-01-02\n2,,x,2024-01-03\n`;

test.each([
  ['name = ?', [ODD], '0'],
  ["name = '?' or id = ?", [2], '12'],
  ['big in ($2, $1)', [null, 9007199254740993n], '1'],
  ['day > $from and name like $pattern', { from: new Date('2024-01-01T12:00Z'), pattern: 'x%' }, '2'],
])('%s takes its values as data', async (where, parameters, ids) => {
  const output = await extracted(await tableOf(TEXT), { where, parameters, columns: ['id'], header: false });
  expect(output.toString().replaceAll('\n', '')).toBe(ids);
});

test.each([
  [{ where: 'id = ?' }, '$1 has no value'],
  [{ where: 'id = ?', parameters: [1, 2] }, 'no parameter $2'],
  [{ where: 'id = ?', parameters: [[1]] }, 'must be a string'],
  [{ parameters: [1] }, 'no condition'],
])('%j is refused', async (options, cause) => {
  await expect(extracted(await tableOf(TEXT), options)).rejects.toThrow(cause);
});

test('the command takes JSON, and rounds no number', () => {
  const { ok, fails } = packedWorkspace(TEXT);
  const command = (json) => ['extract', 't.frpage', '--columns=id', '--where=big=? or id=?', `--parameters=${json}`];
  expect(ok(command('["9007199254740993", 2.0]'))).toBe('id\n1\n2\n');
  expect(fails(2, command('[9007199254740993, 2]'))).toContain('Put 9007199254740993 in double quotes');
  expect(fails(2, command('1,2'))).toContain('Give a JSON array');
});
