// The commands below `cradle library`, and their options. library.ts carries them out.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { limitOrders, limitUnits, type Limit, type Rule } from '../../../shared/smart-playlist.ts';
import { parseRule, ruleHelp } from '../../../shared/smart-playlist-text.ts';
import { collect, parseName, parsePosition, parseStars } from '../arguments.ts';

type Declare = (usage: string, description: string, parent: Command) => Command;
type Handlers = typeof import('./library.ts');

function run(name: keyof Handlers): (...args: unknown[]) => Promise<void> {
  return async (...args) => {
    const handler: (...args: never[]) => Promise<void> = (await import('./library.ts'))[name];
    return handler(...(args as never[]));
  };
}

export function addLibraryCommands(program: Command, reading: Declare, changing: Declare): void {
  const library = program
    .command('library')
    .description('see and change the stars and playlists of a music folder')
    .addHelpText(
      'after',
      '\n<file> is a file or folder in the library, or an id from "library list".',
    );
  const declare = (usage: string, description: string, parent = library): Command =>
    changing(usage, description, parent).option(
      '--with <folder>',
      'another folder of this library; repeatable',
      collect,
    );

  reading('list <library...>', 'show its tracks and playlists', library).action(run('list'));
  declare('rate <library>', 'give tracks 1 to 5 stars, or 0 for none')
    .argument('<0-5>', 'stars', parseStars)
    .argument('<file...>')
    .action(run('rate'));

  const playlist = library.command('playlist').description('edit the playlists that Cradle stores');
  const at = new Option('--at <n>', 'the place to put them, from 1 (default: last)').argParser(
    parsePosition,
  );
  const named = (verb: string, description: string): Command =>
    declare(`${verb} <library>`, description, playlist).argument(
      '<name>',
      'the playlist',
      parseName,
    );
  withRules(named('create', 'make a playlist; with --rule or --limit, a smart one'))
    .argument('[file...]')
    .hook('preAction', (command) => {
      const { rule, limit } = command.opts();
      if ((rule || limit) && command.args.length > 2)
        command.error('error: a smart playlist takes no files');
    })
    .action(run('createPlaylist'));
  withRules(named('rules', 'replace the rules of a smart playlist'))
    .hook('preAction', (command) => {
      const { rule, limit } = command.opts();
      if (!rule && !limit) command.error('error: give --rule or --limit');
    })
    .action(run('setRules'));
  named('add', 'add tracks to it').argument('<file...>').addOption(at).action(run('addToPlaylist'));
  named('remove', 'take tracks out of it').argument('<file...>').action(run('removeFromPlaylist'));
  named('move', 'reorder it').argument('<file...>').addOption(at).action(run('moveInPlaylist'));
  named('rename', 'rename it')
    .argument('<new-name>', 'its new name', parseName)
    .action(run('renamePlaylist'));
  named('delete', 'delete it; its tracks stay').action(run('deletePlaylist'));
  named('export', 'save it for other programs').argument('<file.m3u8>').action(run('exportM3u'));

  declare('save <library> <file>', 'save its stars, plays and playlists in one file').action(
    run('save'),
  );
  declare('load <library> <file>', 'merge a saved file with what this computer has').action(
    run('load'),
  );
  declare('export <library> <file.xml>', 'write its stars and playlists as an iTunes XML').action(
    run('exportXml'),
  );
  declare(
    'code-page <library> <name|auto> [folder...]',
    'say in which code page old tags are written',
  ).action(run('codePage'));
}

function withRules(command: Command): Command {
  return command
    .option('--rule <rule>', 'such as "genre is Jazz" or "rating at-least 4"; repeatable', addRule)
    .option('--any', 'a track need meet only one of the rules')
    .option('--limit <amount>', 'such as "25 tracks", "60 minutes" or "500 megabytes"', parseLimit)
    .addOption(
      new Option('--by <order>', 'which tracks a limit takes')
        .choices(limitOrders)
        .default('rating'),
    );
}

function addRule(text: string, earlier: Rule[] = []): Rule[] {
  const rule = parseRule(text);
  if (!rule) throw new InvalidArgumentError(ruleHelp);
  return [...earlier, rule];
}

function parseLimit(text: string): Omit<Limit, 'by'> {
  const [, amount, word] = /^(\d{1,9})\s*([a-z]*)$/i.exec(text.trim()) ?? [];
  const unit = limitUnits.find((unit) =>
    unit.startsWith(word?.toLowerCase().replace(/^mb$/, 'mega') ?? '?'),
  );
  if (!unit) throw new InvalidArgumentError('Give a number and tracks, minutes or megabytes.');
  return { amount: Number(amount), unit };
}
