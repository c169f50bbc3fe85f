import { createIndex } from '../../dist/index.js';
import { testEveryByte } from './every-byte.js';
import { built, salesText } from './specimens.js';

const index = (kind, key) => (path) => createIndex(path, { kind, key: [key] });
await testEveryByte(
  await built(salesText(8), {}, index('bitmap', 'city'), index('btree', 'id')),
  "city = 'città b' and id > 2",
);
