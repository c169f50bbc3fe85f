import { pack } from '../support/files.js';
import { testEveryByte } from './every-byte.js';
import { salesText } from './specimens.js';

await testEveryByte([(await pack(salesText(16), { segmentBytes: 220, order: 'btree', key: ['amount'] })).file]);
