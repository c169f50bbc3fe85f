import { FrcError } from '../errors.js';

export function checkSql(sql: unknown): void {
  if (typeof sql !== 'string') throw new FrcError('usage', 'a query is a string of SQL');
}
