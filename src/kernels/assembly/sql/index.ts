export {
  countByGroup,
  keepExtremesByGroup,
  orderByGroup,
  sumDoublesByGroup,
  sumInOrder,
  sumIntegersByGroup,
} from './aggregates';
export {
  cellsOfIndexes,
  fillBytes,
  gatherCells,
  indexesOfCells,
  measureSpanBytes,
  moveSpans,
  ownSpanBytes,
  rangeOfCells,
  takeCells,
} from './cells';
export * from './compute';
export * from './keys';
export * from './pairs';
export * from './records';
