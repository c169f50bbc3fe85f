import { type CommandOutline, type Offer, quoted } from './outline.js';

function reply(offer: Offer): string {
  if (typeof offer !== 'string') return `words=${quoted(offer.join(' '))}`;
  return offer === 'files' ? 'return' : 'words=';
}

function commandCase({ path, options, subcommands, operands }: CommandOutline): string {
  const values = options.flatMap(({ flags, value }) =>
    value === undefined ? [] : [`${flags.map((flag) => `'${flag} '*`).join(' | ')}) ${reply(value)} ;;`],
  );
  const cases = [
    ...values,
    `*' '-*) ${reply(options.flatMap(({ flags }) => flags))} ;;`,
    `*) ${reply(subcommands.length > 0 ? subcommands.map(({ name }) => name) : operands)} ;;`,
  ];
  return `    ${quoted(path.join(' '))})
      case "$previous $current" in
${cases.map((line) => `        ${line}`).join('\n')}
      esac ;;`;
}

/** With no reply, bash offers file names and quotes them itself. Version 3.2 has no `compopt` to stop that. */
export function bashScript(commands: readonly CommandOutline[]): string {
  const parents = commands.filter(({ subcommands }) => subcommands.length > 0);
  return `_frc() {
  local current=$2 previous=$3 command=frc word words
  # bash parts --format=csv into three words.
  [[ $previous == = ]] && previous=\${COMP_WORDS[COMP_CWORD - 2]}
  for word in "\${COMP_WORDS[@]:1:COMP_CWORD - 1}"; do
    case $command in
      ${parents.map(({ path }) => quoted(path.join(' '))).join(' | ')}) command+=" $word" ;;
    esac
  done
  case $command in
${commands.map(commandCase).join('\n')}
  esac
  compopt +o default 2>/dev/null
  COMPREPLY=($(compgen -W "$words" -- "$current"))
}
complete -o default -F _frc frc`;
}
