/** Reading one value decodes at most one block of a page's column. */
export const BLOCK_ROWS = 128;
export const BLOCK_SHIFT = 7;

export function blockCount(rows: i32): i32 {
  return (rows + BLOCK_ROWS - 1) >> BLOCK_SHIFT;
}
