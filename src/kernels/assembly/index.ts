export * from './allocator';
export * from './arrow/index';
export * from './cells/match';
export { spellCells } from './cells/print';
export { civilFromDays, daysFromCivil } from './cells/temporal';
export * from './cells/values';
export { classifyWideField, classifyWideNumbers } from './cells/wide';
export * from './codecs/index';
export { isSpaced, setBackslashes, setDialect } from './csv/dialect';
export * from './csv/formulas';
export * from './csv/join';
export { quotedLength, trimFields, unquoteFields } from './csv/quoting';
export { setRowRules, skipNonRows } from './csv/rows';
export * from './csv/split';
export * from './csv/transcode';
export * from './csv/xxhash';
export * from './float-decimal';
export * from './indexes/parts';
export * from './integers/arithmetic';
export { binRuleBytes, buildBinStates, writeBinned } from './integers/binned';
export { buildLaneTable, laneTableBytes } from './integers/binned-lanes';
export * from './integers/binned-reading';
export * from './integers/bins';
export { packBits, unpackBits } from './integers/bits';
export { estimateBinnedBits, findCentre, listSymbols, sortedSample } from './integers/buckets';
export * from './integers/distinct';
export * from './integers/floats';
export { findRange, frameEnd, readFrame, writeFrame } from './integers/frame';
export * from './integers/lists';
export * from './integers/marks';
export * from './integers/probe';
export * from './integers/sort';
export * from './integers/survey';
export * from './integers/trend';
export * from './integers/vectors';
export { keyPartNumber, markFarYears, writeKeyParts } from './order/keys';
export * from './order/merge';
export {
  copyRecords,
  findExtremePart,
  findNumbered,
  indexRecords,
  keyEnd,
  markKeyChanges,
  measureRecords,
  partStart,
  unpackRecords,
  writeRecords,
} from './order/records';
export { sortEntries } from './order/sort';
export * from './page';
export * from './query/index';
export * from './sql/index';
export { allSameStrings, findStringRange, sortStrings } from './strings/compare';
export * from './strings/intern';
export * from './strings/lists';
export * from './strings/overlap';
export * from './strings/piece';
export * from './template/index';
export * from './tokens/index';
