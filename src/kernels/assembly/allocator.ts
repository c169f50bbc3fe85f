// Only the host allocates. A kernel that grew the memory would detach the host's views of it.

export function allocate(bytes: usize): usize {
  return heap.alloc(bytes);
}

export function release(address: usize): void {
  heap.free(address);
}
