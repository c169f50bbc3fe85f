export * from './floats';
export * from './integers';
export * from './lz4';
export * from './strings';
