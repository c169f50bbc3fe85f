export * from './arithmetic';
export * from './entries';
export * from './numbers';
export * from './texts';
export { combineVerdicts, findVerdict, listPassing, overrideVerdicts, translateVerdicts } from './verdicts';
