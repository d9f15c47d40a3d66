import { Option, type Command } from 'commander';

export function withSessionOptions(command: Command): Command {
  return command
    .option('--blocks', 'show its tree of blocks')
    .addOption(new Option('--fullhex', 'with every byte of each block').implies({ blocks: true }))
    .option('--unxor <out>', 'save the unmasked file')
    .option('--csv <out>', 'save its clips and markers')
    .option('--midi <out>', 'save its notes and tempo map');
}
