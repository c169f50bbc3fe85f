export { compress } from './compress.js';
export { decompress } from './decompress.js';
export { FrcError, type FrcErrorKind } from './errors.js';
export { estimate } from './estimate/estimate.js';
export { open } from './table/open.js';
export type * from './types.js';
