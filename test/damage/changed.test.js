import { deleteRows, update } from '../../dist/index.js';
import { testEveryByte } from './every-byte.js';
import { built, salesText } from './specimens.js';

await testEveryByte(
  await built(
    salesText(6),
    {},
    (path) => update(path, { set: { amount: 7 }, where: 'id = 2' }),
    (path) => deleteRows(path, { where: 'id = 4' }),
  ),
);
