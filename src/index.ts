export { compress } from './compress.js';
export { decompress } from './decompress.js';
export { createIndex, dropIndex } from './edit/calls.js';
export type * from './edit-types.js';
export { FrcError, type FrcErrorKind } from './errors.js';
export { estimate } from './estimate/estimate.js';
export type * from './index-types.js';
export { open } from './table/open.js';
export type * from './types.js';
