export { countByGroup, keepExtremesByGroup, sumDoublesByGroup, sumIntegersByGroup } from './aggregates';
export {
  cellsOfIndexes,
  fillBytes,
  gatherCells,
  indexesOfCells,
  measureSpanBytes,
  moveSpans,
  ownSpanBytes,
  rangeOfCells,
} from './cells';
export * from './compute';
export * from './keys';
export * from './pairs';
export * from './records';
