import { type Command, Option } from 'commander';

const TO_FILE = ['name the output; - is standard output', 'write to standard output'];
const TO_STDOUT = ['write to a file', 'write to standard output, as by default'];

/** Adds -o, -c and -f to a command that by default writes `to` a file, or to standard output. */
export function addOutputFlags(command: Command, to: 'file' | 'stdout'): Command {
  const [output, stdout] = to === 'file' ? TO_FILE : TO_STDOUT;
  return command
    .option('-o, --output <file>', output)
    .addOption(new Option('-c, --stdout', stdout).conflicts('output'))
    .option('-f, --force', 'replace an existing output');
}
