import { Argument, type Command } from 'commander';
import { bashScript } from '../completion/bash.js';
import { fishScript } from '../completion/fish.js';
import { outlineCommands } from '../completion/outline.js';
import { zshScript } from '../completion/zsh.js';
import { examples } from '../help.js';
import { printLines } from '../print.js';

const SCRIPTS = { bash: bashScript, zsh: zshScript, fish: fishScript };

export function define(command: Command): void {
  command
    .summary('print a script that lets a shell complete commands')
    .description(
      'Print a script that completes commands, options, their choices and file names. Save it again after an upgrade.',
    )
    .addArgument(new Argument('<shell>', 'the shell that will read it').choices(Object.keys(SCRIPTS)))
    .addHelpText(
      'after',
      examples({
        'frc completion bash > ~/.frc.bash': 'and source that in ~/.bashrc',
        'frc completion zsh > ~/.frc.zsh': 'and source that in ~/.zshrc, after compinit',
        'frc completion fish > ~/.config/fish/completions/frc.fish': 'fish finds it there',
      }),
    )
    .action((shell: keyof typeof SCRIPTS) => printLines([SCRIPTS[shell](outlineCommands(command.parent ?? command))]));
}
