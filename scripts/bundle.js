// Joins the built command line and workers into the one script that src/launch.cts starts, and saves its bytecode.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { build } from 'esbuild';

const FOLDER = 'dist/bundle';
/** Packages that most commands load, and those that `require` cannot. The others stay where npm put them. */
const INLINED = /^(commander|csv-parse|chalk|hyparquet(-\w+)?|hysnappy)(\/|$)/;

const withSlashes = (path) => path.replaceAll('\\', '/');

function entryTable() {
  const workers = readdirSync('dist', { recursive: true }).filter((name) => name.endsWith('worker.js'));
  const rows = ['cli/main.js', ...workers.map(withSlashes).sort()].map(
    (name) => `'${name}': () => import('./${name}')`,
  );
  return `export const entries = { ${rows.join(', ')} };`;
}

const plugin = {
  name: 'frc',
  setup({ onLoad, onResolve }) {
    onResolve({ filter: /^[\w@]/ }, ({ path }) => (INLINED.test(path) ? undefined : { path, external: true }));
    // A module keeps its own address, by which it finds the files beside it.
    onLoad({ filter: /\.js$/ }, ({ path }) => {
      const name = withSlashes(relative('dist', path));
      if (name.startsWith('..')) return undefined;
      return { contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', `(distUrl + '${name}')`) };
    });
  },
};

function licences(inputs) {
  const packages = new Set(inputs.flatMap((path) => /^.*node_modules\/[^/]+/.exec(path) ?? []));
  const notices = [...packages].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version}\n\n${file ? readFileSync(join(folder, file), 'utf8').trim() : license}\n`;
  });
  return ['frc.js holds copies of these packages.\n', ...notices].join('\n');
}

export async function bundle() {
  const { outputFiles, metafile } = await build({
    stdin: { contents: entryTable(), resolveDir: resolve('dist') },
    bundle: true,
    platform: 'node',
    format: 'iife',
    globalName: 'bundled',
    supported: { 'dynamic-import': false },
    minifyWhitespace: true,
    lineLimit: 200,
    legalComments: 'none',
    metafile: true,
    write: false,
    plugins: [plugin],
  });
  // esbuild leaves other characters in regular expressions. The script is read as one byte a character.
  const code = outputFiles[0].text.replace(
    /[\u0080-\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER);
  const script = `(function (require, distUrl, entry) {'use strict';\n${code}return bundled.entries[entry]();\n})`;
  writeFileSync(join(FOLDER, 'frc.js'), script);
  writeFileSync(join(FOLDER, 'LICENSES'), licences(Object.keys(metafile.inputs)));
  execFileSync(process.execPath, ['scripts/save-bytecode.js'], { stdio: ['ignore', 'ignore', 'inherit'] });
}
