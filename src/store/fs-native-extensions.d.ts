declare module 'fs-native-extensions' {
  /** Takes an exclusive lock on a range of the open file, unless another open file holds it. */
  export function tryLock(descriptor: number, offset: number, length: number): boolean;
}
