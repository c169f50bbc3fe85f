/** Groups thousands the same way in every locale. */
export function formatCount(count: number): string {
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function formatBytes(bytes: number): string {
  return bytes < 1000 ? `${Math.round(bytes)} B` : scaled(bytes / 1000, ['kB', 'MB', 'GB', 'TB']);
}

export function formatSeconds(seconds: number): string {
  return scaled(seconds * 1e9, ['ns', 'µs', 'ms', 's']);
}

export function formatRatio(ratio: number): string {
  return `${threeDigits(ratio)}×`;
}

function scaled(value: number, [unit, ...larger]: string[]): string {
  return value >= 999.5 && larger.length > 0 ? scaled(value / 1000, larger) : `${threeDigits(value)} ${unit}`;
}

function threeDigits(value: number): string {
  return value >= 99.95 ? formatCount(value) : value.toFixed(value >= 9.995 ? 1 : 2);
}
