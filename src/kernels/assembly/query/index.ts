export * from './arithmetic';
export { recordVerdicts, verdictsOfCodes, verdictsOfForms } from './entries';
export * from './frames';
export * from './numbers';
export * from './texts';
export { combineVerdicts, findVerdict, listPassing, overrideVerdicts, translateVerdicts } from './verdicts';
