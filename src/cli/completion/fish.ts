import type { CommandOutline, Offer, OptionOutline } from './outline.js';

function quoted(text: string): string {
  return `'${text.replace(/['\\]/g, '\\$&')}'`;
}

function offered(offer: Offer): string {
  if (typeof offer !== 'string') return `-f -a ${quoted(offer.join(' '))}`;
  return offer === 'files' ? '-F' : '-f';
}

function optionRule({ flags, description, value }: OptionOutline): string {
  const names = flags.map((flag) => (flag.startsWith('--') ? `-l ${flag.slice(2)}` : `-s ${flag.slice(1)}`));
  return [...names, ...(value === undefined ? [] : ['-r', offered(value)]), '-d', quoted(description)].join(' ');
}

function commandRules({ path, options, subcommands, operands }: CommandOutline): string[] {
  return [
    ...subcommands.map(({ name, summary }) => `-a ${name} -d ${quoted(summary)}`),
    // fish offers file names unless it is told not to.
    ...(operands === 'files' ? [] : [offered(operands)]),
    ...options.map(optionRule),
  ].map((rule) => `complete -c frc -n ${quoted(`__frc_is ${path.join(' ')}`)} ${rule}`);
}

export function fishScript(commands: readonly CommandOutline[]): string {
  const parents = commands.filter(({ subcommands }) => subcommands.length > 0);
  return `function __frc_is
    set -l command frc
    for word in (commandline -opc)[2..-1]
        contains -- "$command" ${parents.map(({ path }) => quoted(path.join(' '))).join(' ')}; and set -a command $word
    end
    test "$command" = "$argv"
end

${commands.flatMap(commandRules).join('\n')}`;
}
