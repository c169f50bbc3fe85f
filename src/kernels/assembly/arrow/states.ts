// What became of a cell, as `arrow/cell-states.ts` numbers it. The first two double as a validity byte.
export const NULL_CELL: u8 = 0;
export const NUMBER_CELL: u8 = 1;
/** The host must convert it through its text. */
export const TEXT_CELL: u8 = 2;
