import { expect, test } from 'vitest';
import { buildProgram } from '../../dist/cli/program.js';
import { commandsUnder, nameOf } from '../../scripts/reference/page.js';

const choicesOf = ({ argChoices }) => (argChoices ? ` ${argChoices.join('|')}` : '');

function describeOperand(operand) {
  const name = operand.name() + (operand.variadic ? '...' : '');
  return (operand.required ? `<${name}>` : `[${name}]`) + choicesOf(operand);
}

function describeOption(option) {
  const { short, long, required, mandatory, conflictsWith, implied } = option;
  return [
    long + (short ? `, ${short}` : '') + (required ? choicesOf(option) || ' VALUE' : ''),
    mandatory && 'required',
    conflictsWith.length > 0 && `not with ${conflictsWith.join(', ')}`,
    implied && `implies ${Object.keys(implied).join(', ')}`,
  ]
    .filter(Boolean)
    .join('; ');
}

test('the commands and their flags are as recorded', async () => {
  const program = await buildProgram([]);
  const sections = [program, ...commandsUnder(program)].map((command) => {
    const usage = [nameOf(command), ...command.registeredArguments.map(describeOperand)].join(' ');
    return [usage, ...command.options.map(describeOption).sort()].join('\n  ');
  });
  await expect(`${sections.join('\n\n')}\n`).toMatchFileSnapshot('snapshots/commands.txt');
});
