// The general compressors, each at its default level.
import { versionText } from '../command.js';
import { type Finder, RESTORED } from '../contender.js';

const TOOLS = [
  { program: 'gzip', level: '-6', debian: 'gzip', threaded: { compress: false, restore: false } },
  { program: 'zstd', level: '-3', debian: 'zstd', threaded: { compress: true, restore: false } },
  { program: 'xz', level: '-6', debian: 'xz-utils', threaded: { compress: true, restore: true } },
];

export const findStreamTools: Finder = ({ input, threads }, missing) =>
  TOOLS.flatMap(({ program, level, debian, threaded }) => {
    const name = `${program} ${level}`;
    const version = versionText(program);
    if (version === undefined) {
      missing(name, `not installed: try "apt install ${debian}" or "brew install ${program}"`);
      return [];
    }
    const file = `${program}.packed`;
    const threadFlags = (used: boolean) => (used ? [`-T${threads}`] : []);
    return {
      name,
      version: `${program} ${/\d+(\.\d+)*(?![\w-])/.exec(version)?.[0] ?? ''}`.trim(),
      exact: true,
      file,
      compress: { argv: [program, level, ...threadFlags(threaded.compress), '-c', input], stdout: file },
      restore: { argv: [program, '-d', ...threadFlags(threaded.restore), '-c', file], stdout: RESTORED },
    };
  });
