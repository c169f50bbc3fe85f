export * from './codes';
export {
  addByteTokens,
  copyLexiconToTable,
  countTokenUses,
  indexTokenTable,
  lexiconBytes,
  lexiconSize,
  startLexicon,
  tokenizeStrings,
} from './lexicon';
export * from './propose';
export * from './prune';
export * from './sample';
export { foldTokenTable, sortTokenTable, unfoldTokenTable } from './table';
