import { type CommandOutline, type Offer, type OptionOutline, quoted } from './outline.js';

function functionName(path: readonly string[]): string {
  return `_${path.join('_')}`;
}

function action(offer: Offer): string {
  if (typeof offer !== 'string') return `(${offer.join(' ')})`;
  return offer === 'files' ? '_files' : ' ';
}

/** The star lets an option come again, as --set and --type may. */
function optionSpecs({ flags, description, value }: OptionOutline): string[] {
  const meaning = `[${description.replace(/[\\[\]:]/g, '\\$&')}]`;
  return flags.map((flag) =>
    value === undefined
      ? `(${flags.join(' ')})${flag}${meaning}`
      : `*${flag}${flag.startsWith('--') ? '=' : '+'}${meaning}:value:${action(value)}`,
  );
}

function commandFunction({ path, options, subcommands, operands }: CommandOutline): string {
  const name = functionName(path);
  const call = (specs: string[]): string =>
    ['  _arguments -s -S', ...[...options.flatMap(optionSpecs), ...specs].map(quoted)].join(' \\\n    ');
  if (subcommands.length === 0) return `${name}() {\n${call([`*:argument:${action(operands)}`])}\n}`;
  return `${name}() {
  local context state state_descr line
  local -A opt_args
  local -a subcommands=(
${subcommands.map((child) => `    ${quoted(`${child.name}:${child.summary}`)}`).join('\n')}
  )
${call([':command:->command', '*::argument:->argument'])} && return
  case $state in
    command) _describe command subcommands ;;
    argument) (( $+functions[${name}_$words[1]] )) && ${name}_$words[1] ;;
  esac
}`;
}

/** It works both when it is sourced, and as the file `_frc` on the `fpath`. */
export function zshScript(commands: readonly CommandOutline[]): string {
  return `#compdef frc

${commands.map(commandFunction).join('\n\n')}

if [[ $funcstack[1] == _frc && $zsh_eval_context[-1] == *func ]]; then _frc "$@"; else compdef _frc frc; fi`;
}
