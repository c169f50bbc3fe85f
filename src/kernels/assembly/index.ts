export * from './allocator';
export * from './float-decimal';
export * from './tokens/index';
export * from './template/index';
