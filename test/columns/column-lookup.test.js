import { expect, test } from 'vitest';
import { unknownColumn } from '../../dist/columns/column-lookup.js';

test('a misspelt column gets a suggestion', () => {
  const error = unknownColumn('Prise', ['id', 'price']);
  expect(error.kind).toBe('not-found');
  expect(error.message).toContain('did you mean "price"?');
});

test('the list of columns is short and harmless', () => {
  const names = Array.from({ length: 5000 }, (_, at) => `\x1b[2J\u202e${'n'.repeat(500)}${at}`);
  const { message } = unknownColumn('x', names);
  expect(message).toContain('"\\x1b[2J\\u202en');
  expect(message).toContain('4988 more');
  expect(message.length).toBeLessThan(700);
});
