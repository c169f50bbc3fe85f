export * from './join';
export * from './sample';
export * from './split';
