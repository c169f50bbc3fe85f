export { readTokenTable, type TokenTable, writeTokenTable } from './table.js';
export { type TokenizedStrings, tokenize } from './tokenize.js';
export { TOKEN_STRATEGIES, type TokenStrategy, type TrainedTokenTable, trainTokenTable } from './train.js';
