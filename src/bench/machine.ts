import { availableParallelism, cpus } from 'node:os';

export function describeMachine(): { cpu: string; cores: number; node: string } {
  return { cpu: cpus()[0]?.model.trim() ?? process.arch, cores: availableParallelism(), node: process.version };
}
