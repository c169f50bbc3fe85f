/** What a kernel made of a cell: see kernels/assembly/arrow/states.ts. */
export const STATE = { null: 0, number: 1, text: 2 };
