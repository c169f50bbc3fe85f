// The command reference, as Markdown, from the definitions that `frc help` prints.
import { buildProgram } from '../../dist/cli/program.js';

export const REFERENCE = new URL('../../docs/reference.md', import.meta.url);

const plain = (text) => text.replaceAll('\n', ' ').replace(/[\\`*_<>[\]|$&]/g, '\\$&');
const code = (text) => `\`${text}\``;
const table = (titles, rows) =>
  [titles, titles.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

export const nameOf = (command) => (command.parent ? `${nameOf(command.parent)} ${command.name()}` : command.name());
export const commandsUnder = (command) => command.commands.flatMap((child) => [child, ...commandsUnder(child)]);

function meaningOf({ description, argChoices, mandatory, conflictsWith = [] }, { options }) {
  const rivals = options.filter((option) => conflictsWith.includes(option.attributeName()));
  return [
    plain(description),
    argChoices && `one of ${argChoices.map(code).join(', ')}`,
    mandatory && 'required',
    rivals.length > 0 && `not with ${rivals.map(({ long }) => code(long)).join(', ')}`,
  ]
    .filter(Boolean)
    .join('; ');
}

/** Commander shows a command's added text only by printing its whole help. */
function examplesOf(command) {
  let help = '';
  command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
  const [, lines] = help.split('\nExamples:\n');
  return lines && `\`\`\`sh\n${lines.replace(/^ {2}/gm, '')}\`\`\``;
}

function section(command) {
  const rows = [
    ...command.registeredArguments.map((operand) => [code(operand.name()), meaningOf(operand, command)]),
    ...command.options.map((option) => [code(option.flags), meaningOf(option, command)]),
  ];
  return [
    `${command.parent.parent ? '###' : '##'} ${nameOf(command)}`,
    `    ${nameOf(command)} ${command.usage()}`,
    plain(command.description()),
    rows.length > 0 && table(['Takes', 'Meaning'], rows),
    examplesOf(command),
  ];
}

export async function referencePage() {
  const commands = commandsUnder(await buildProgram([]));
  const link = (name) => `[${code(name)}](#${name.replaceAll(' ', '-')})`;
  const parts = [
    '# Command reference',
    '<!-- `npm run reference` writes this page from src/cli/commands/. -->',
    '`frc help COMMAND` prints the same, and `frc --version` the version. [Commands](commands.md) adds the conventions, the reports, and what help has no room for.',
    table(
      ['Command', 'Use it to'],
      commands.map((command) => [link(nameOf(command)), plain(command.summary())]),
    ),
    ...commands.flatMap(section),
  ];
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}
