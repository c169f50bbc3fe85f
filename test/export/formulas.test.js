import { expect, test } from 'vitest';
import { extracted, tableOf } from '../support/files.js';

const TEXT = 'n;=name\n-5;=1+1\n+6;"@x;y"\n7; +a\n8;-3\n9;a=b\n1;"\t=c"\n2;"x"=1\n';

test('text that a spreadsheet would run gets an apostrophe, and numbers do not', async () => {
  const output = await extracted(await tableOf(TEXT), { format: 'csv', escapeFormulas: true });
  expect(output.toString()).toBe(`n,'=name\n-5,'=1+1\n+6,"'@x;y"\n7,' +a\n8,'-3\n9,a=b\n1,"'\t=c"\n2,"""x""=1"\n`);
});

test('with no format the delimiter stays, and without the option so do the formulas', async () => {
  const table = await tableOf(TEXT);
  expect((await extracted(table, { escapeFormulas: true })).toString()).toMatch(/^n;'=name\n-5;'=1\+1\n/);
  expect((await extracted(table, { format: 'tsv' })).toString()).toMatch(/^n\t=name\n-5\t=1\+1\n/);
  await expect(extracted(table, { format: 'jsonl', escapeFormulas: true })).rejects.toThrow(/csv and tsv/);
});
