// Apart from sync.ts, so that every other command starts without loading the engine's sync.

import { Option, type Command } from 'commander';
import { fillOrders } from '../../../shared/choice.ts';
import { collect, parseStars, parseTagNumber } from '../arguments.ts';

/** Those that make a choice. A sync that is repeated has its choice already. */
const choosing = (): Option[] => [
  ...[
    new Option('--only <path>', 'choose this folder, file or playlist; repeatable'),
    new Option('--artist <name>', 'choose this artist; repeatable'),
    new Option('--album <name>', 'choose every album of this name; repeatable'),
    new Option('--genre <name>', 'choose this genre; repeatable'),
    new Option('--exclude <path>', 'leave this folder, file or playlist out; repeatable'),
  ].map((option) => option.argParser<string[]>(collect)),
  new Option('--min-rating <0-5>', 'choose tracks with this many stars or more').argParser(
    parseStars,
  ),
  new Option('--fill <order>', 'fill the room that is left with albums').choices(fillOrders),
  new Option('--episodes <n>', 'take only the newest n episodes of each show').argParser(
    parseTagNumber,
  ),
  new Option('--oldest-episodes <n>', 'take only the oldest n unheard episodes of each show')
    .argParser(parseTagNumber)
    .conflicts('episodes'),
  new Option(
    '--category <category>',
    'mark the libraries, or the folders of --only, whatever their tags say',
  ).choices(['music', 'podcast', 'audiobook']),
];

/** For `sync <player> [library...]`. */
export function withSyncOptions(command: Command): Command {
  const options = choosing();
  command.option('--delete', 'remove what earlier syncs brought and is no longer wanted');
  for (const option of options) command.addOption(option);
  return command.option('--refill', 'draw another fill').hook('preAction', () => {
    const given = command.opts();
    if (command.args.length > 1) {
      if (given.refill && !given.fill) command.error('error: --refill needs --fill');
      return;
    }
    const stray = options.find((option) => given[option.attributeName()] !== undefined);
    if (stray) command.error(`error: ${stray.long} makes a new choice, so name the library too`);
  });
}
