export * from './allocator';
export * from './float-decimal';
