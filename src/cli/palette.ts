export type Palette = Record<'bold' | 'dim' | 'red' | 'green' | 'yellow' | 'cyan', (text: string) => string>;

const PLAIN: Palette = { bold: String, dim: String, red: String, green: String, yellow: String, cyan: String };

/** Colours for a terminal, unless NO_COLOR is set; for anything else, text stays as it is. */
export async function paletteFor(stream: NodeJS.WriteStream): Promise<Palette> {
  if (!stream.isTTY || process.env.NO_COLOR || process.env.TERM === 'dumb') return PLAIN;
  const { Chalk } = await import('chalk');
  return new Chalk({ level: 1 });
}
