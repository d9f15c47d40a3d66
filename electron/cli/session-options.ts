import { Option, type Command } from 'commander';

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

const otherUses = [
  ...['versions', 'compare', 'blocks', 'fullhex', 'stems', 'mix', 'rpp', 'dawproject', 'ardour'],
  ...['text', 'csv', 'midi', 'unxor'],
];

function alone(flags: string, description: string): Option {
  const option = new Option(flags, description);
  return option.conflicts(otherUses.filter((name) => name !== option.attributeName()));
}

export function withSessionOptions(command: Command): Command {
  return command
    .addOption(alone('--versions', 'list its earlier saves and backups, and any lost takes'))
    .addOption(alone('--compare <other>', 'list what has changed since another version'))
    .option('--audio-dir <dir>', 'also search this folder for its audio (repeatable)', collect)
    .option('--stems <dir>', 'save a WAV of each audio track')
    .option('--mix <out.wav>', 'save a stereo rough mix')
    .option('--rpp <out>', 'save a REAPER project')
    .option('--dawproject <out>', 'save a DAWproject, for Bitwig, Studio One and Cubase')
    .option('--ardour <dir>', 'save an Ardour session')
    .option('--text <out>', 'save the listing that Pro Tools exports as text')
    .option('--csv <out>', 'save its clips and markers')
    .option('--midi <out>', 'save its notes and tempo map')
    .option('--unxor <out>', 'save the unmasked file')
    .option('--dry-run', 'show what would be saved, and save nothing')
    .option('--blocks', 'show its tree of blocks')
    .addOption(new Option('--fullhex', 'with every byte of each block').implies({ blocks: true }));
}
