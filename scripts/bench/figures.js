// Looks figures up in a comparison. Each gives undefined for a tool that was left out.
import { NUMBERS_ONLY } from './python-peers.js';

export const isFrc = ({ name }) => name === 'frc' || name.startsWith('frc ');

export const toolNamed = ({ tools }, name) => tools.find((tool) => tool.name === name);

export const wholeTableTools = ({ tools }) => tools.filter(({ name }) => name !== NUMBERS_ONLY);

export function least(values) {
  const known = values.filter((value) => value !== undefined);
  return known.length > 0 ? Math.min(...known) : undefined;
}

const quickestReader = (kind) => (tool) => least(tool?.readers.map((reader) => reader[kind]?.median) ?? []);

/** For each, less is better. */
export const FIGURES = {
  size: (tool) => tool?.bytes,
  compress: (tool) => tool?.compress?.median,
  restore: (tool) => tool?.restore?.median,
  scan: quickestReader('scan'),
  row: quickestReader('row'),
  compressPeak: (tool) => tool?.compress?.peakBytes,
  restorePeak: (tool) => tool?.restore?.peakBytes,
};
