import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { workspace } from './workspace.js';

/** What is typed, and the arguments that frc then gets. */
const TYPED = {
  'decom\t': 'decompress',
  '--vers\t': '--version',
  'help vac\t': 'help|vacuum',
  'compress sal\t': 'compress|sales.csv',
  'compress two\t--disc\t': 'compress|two words.csv|--discard-order',
  'compress --order gb\t': 'compress|--order|gbpack',
  'compress --order=gr\t': 'compress|--order=gray',
  'compress -o sal\t': 'compress|-o|sales.csv',
  'compress --output=sal\t': 'compress|--output=sales.csv',
  'compress --key sal\t': 'compress|--key|sal',
  'compress --rm sal\t': 'compress|--rm|sales.csv',
  'compress --whe\t': 'compress|--whe',
  'extract --rows 1:2 --no-\t--format j\t': 'extract|--rows|1:2|--no-header|--format|jsonl',
  'extract index --col\t': 'extract|index|--columns',
  'info --plot sal\t': 'info|--plot|sales.csv',
  'index cr\tsal\t--kind bits\t': 'index|create|sales.csv|--kind|bitsliced',
  'index sal\t': 'index|sal',
  'query "select 1" sal\t--join me\t': 'query|select 1|sales.csv|--join|merge',
  'completion z\t': 'completion|zsh',
};

test('bash completes commands, options, choices and file names', () => {
  const { ok, path } = workspace({ 'sales.csv': '', 'two words.csv': '' });
  const setup = ['frc() { local IFS="|"; echo "$*"; }', 'eval "$SCRIPT"'];
  // An interactive bash edits its lines, and so completes them, even if they come through a pipe.
  const { stdout } = spawnSync('bash', ['--norc', '-i'], {
    cwd: path(),
    env: { PATH: process.env.PATH, HOME: path(), INPUTRC: '/dev/null', TERM: 'xterm', SCRIPT: ok('completion bash') },
    input: `${[...setup, ...Object.keys(TYPED).map((line) => `frc ${line}`)].join('\n')}\n`,
    encoding: 'utf8',
    detached: true,
  });
  expect(stdout.trimEnd().split('\n')).toEqual(Object.values(TYPED));
});

test("the scripts of zsh and fish have the commands' options, in their own quoting", () => {
  const { ok, fails } = workspace();
  const [zsh, fish] = [ok('completion zsh'), ok('completion fish')];
  expect(zsh).toMatch(/^#compdef frc\n/);
  expect(zsh).toMatch(/^_frc_index_create\(\) \{[^}]*'\*--packing=\[.*\]:value:\(gbpack str\)'/m);
  expect(zsh).toContain("--escape-formulas[put '\\'' before");
  expect(fish).toContain("-n '__frc_is frc index create' -l packing -r -f -a 'gbpack str'");
  expect(fish).toContain("-l escape-formulas -d 'put \\' before");
  expect(fails(2, 'completion csh')).toContain('bash, zsh, fish');
});
