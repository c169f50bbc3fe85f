export * from './allocator';
export * from './float-decimal';
export * from './template/index';
export * from './tokens/index';
