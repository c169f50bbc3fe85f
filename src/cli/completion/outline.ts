// What a shell needs to know of the commands, taken from their definitions.
import type { Argument, Command, Option } from 'commander';

/** What may be offered for a word: one of some choices, a file's name, or nothing. */
export type Offer = readonly string[] | 'files' | 'nothing';

export interface OptionOutline {
  flags: string[];
  description: string;
  /** Undefined if it takes no value. */
  value?: Offer;
}

export interface CommandOutline {
  /** The words that lead to it, from `frc` on. */
  path: string[];
  options: OptionOutline[];
  subcommands: { name: string; summary: string }[];
  operands: Offer;
}

const FILE_PLACEHOLDER = /[<[](file|[a-z]+\.[a-z]+)\b/;

function outlineOption({ short, long, flags, description, required, argChoices }: Option): OptionOutline {
  const value = argChoices ?? (FILE_PLACEHOLDER.test(flags) ? 'files' : 'nothing');
  return { flags: [short, long].filter((flag) => flag !== undefined), description, ...(required && { value }) };
}

function offerFor(operands: readonly Argument[]): Offer {
  return operands.length === 0 ? 'nothing' : (operands[0].argChoices ?? 'files');
}

/** The command, and all those under it. */
export function outlineCommands(command: Command, path = [command.name()]): CommandOutline[] {
  const help = command.createHelp();
  const subcommands = help
    .visibleCommands(command)
    .map((child) => ({ name: child.name(), summary: help.subcommandDescription(child) }));
  const options = help.visibleOptions(command).map(outlineOption);
  const outlines = [{ path, options, subcommands, operands: offerFor(command.registeredArguments) }];
  for (const child of command.commands) outlines.push(...outlineCommands(child, [...path, child.name()]));
  if (subcommands.length === 0) return outlines;
  const topics = command.commands.map((child) => child.name());
  return [...outlines, { path: [...path, 'help'], options: [], subcommands: [], operands: topics }];
}

/** One word of bash or zsh. */
export function quoted(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}
