// At `best`, gives each stream the others that tell its codec most about it.
import { estimateContextGain } from '../../codecs/context-gain.js';
import { MAX_CONTEXTS } from '../integers/entropy.js';
import type { Stream } from '../stream.js';
import type { Planning } from '../writing.js';
import type { DependencyGraph } from './graph.js';

/** In bits a row. Each context slows the codec, which matters only in large tables. */
const MIN_GAIN = { alone: 0.01, large: 0.08 };

export function chooseContexts(
  planning: Planning,
  streams: readonly Stream[],
  graph: DependencyGraph,
  parentsFor: (child: Stream) => Stream[],
): void {
  const pairs = streams.flatMap((child) => {
    const { values, count, rows } = child.plan.core;
    return parentsFor(child).map((parent) => ({
      child,
      parent,
      gain: estimateContextGain(planning.arena, values, rows.mask, parent.values, count),
    }));
  });
  const worthwhile = pairs.filter(({ gain }) => gain > MIN_GAIN[planning.alone ? 'alone' : 'large']);
  for (const { child, parent } of worthwhile.sort((a, b) => b.gain - a.gain)) {
    if (child.contexts.length === MAX_CONTEXTS || !graph.allows(child.id, parent.id)) continue;
    child.contexts.push(parent);
    graph.link(child.id, parent.id);
  }
}
