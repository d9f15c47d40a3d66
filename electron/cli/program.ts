import { Argument, Command, Option, type CommandOptions } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { levelModes } from '../../shared/model.ts';
import { volumeNames } from '../../shared/pair.ts';
import { modelIds } from '../../shared/player-models.ts';
import {
  collect,
  parseBitrate,
  parseName,
  parsePosition,
  parseSerial,
  parseStars,
  parseTagNumber,
} from './arguments.ts';
import { addLibraryCommands } from './commands/library-commands.ts';
import { withSyncOptions } from './commands/sync-options.ts';
import { parseFormats } from './format-list.ts';
import { withSessionOptions } from './session-options.ts';
import { printable, setQuiet } from './terminal.ts';

// A command's code is loaded only when it runs, which keeps all of them quick to start.
const modules = {
  devices: () => import('./commands/devices.ts'),
  players: () => import('./commands/players.ts'),
  bring: () => import('./commands/bring.ts'),
  sync: () => import('./commands/sync.ts'),
  tracks: () => import('./commands/tracks.ts'),
  playlist: () => import('./commands/playlist.ts'),
  check: () => import('./commands/check.ts'),
  bin: () => import('./commands/bin.ts'),
  meeting: () => import('./commands/meeting.ts'),
  pair: () => import('./commands/pair.ts'),
  plays: () => import('./commands/plays.ts'),
  wrap: () => import('./commands/wrap.ts'),
  session: () => import('./commands/session.ts'),
};

type Handler = (...args: never[]) => Promise<void>;

function action<Name extends string>(
  load: () => Promise<Record<Name, Handler>>,
  name: Name,
): (...args: unknown[]) => Promise<void> {
  return async (...args: unknown[]): Promise<void> => (await load())[name](...(args as never[]));
}

export const program = new Command('cradle')
  .description('Puts music on old MP3 players and gets it back, and opens Pro Tools sessions.')
  .version(manifest.version)
  .addHelpText(
    'after',
    '\n<player> is a mounted volume or any folder. <track> is an id from "list".',
  )
  .showHelpAfterError('Add --help to see the usage.')
  .configureOutput({
    outputError: (text, write) => write(`${printable(text.trimEnd().replaceAll('\n', ' '))}\n`),
  })
  .exitOverride();

function reading(
  usage: string,
  description: string,
  parent = program,
  options?: CommandOptions,
): Command {
  return parent
    .command(usage, options)
    .description(description)
    .option('--json', 'print the result as JSON')
    .option('--quiet', 'print only failures')
    .hook('preAction', (_, command) => setQuiet(Boolean(command.opts().quiet)));
}

function changing(usage: string, description: string, parent = program): Command {
  return reading(usage, description, parent).option(
    '--dry-run',
    'show the plan and change nothing',
  );
}

const bitrate = new Option(
  '--bitrate <kbps>',
  'convert to this rate, and shrink what is above it',
).argParser(parseBitrate);
const level = new Option('--level <mode>', 'make the copies equally loud').choices(levelModes);
const noSplit = new Option('--no-split', 'keep cue albums and books whole');
const folder = new Option('--folder <name>', 'put it all in this folder').argParser(parseName);
const category = new Option('--category <category>', 'file it apart, where the player can').choices(
  ['music', 'podcast', 'audiobook'],
);
const at = new Option('--at <n>', 'the place to put them, from 1 (default: last)').argParser(
  parsePosition,
);

reading('devices', 'list the players that are plugged in').action(
  action(modules.devices, 'devices'),
);

changing('init <dir>', 'set up a blank volume or a folder as a player')
  .addOption(new Option('--model <model>').choices(modelIds).makeOptionMandatory())
  .option('--serial <hex>', 'a Walkman’s serial (default: a guess from the volume)', parseSerial)
  .option('--music-folder <folder>', 'for a generic player: where its music goes')
  .option('--playlist-folder <folder>', 'for a generic player: where its playlists go')
  .option('--no-playlists', 'for a generic player: it reads none')
  .option('--formats <list>', 'for a generic player: what it plays, such as mp3,wma', parseFormats)
  .option('--backslashes', 'for a generic player: its playlists have \\ between folders')
  .action(action(modules.players, 'init'));

reading('list <player>', 'show tracks, folders and playlists').action(
  action(modules.players, 'list'),
);

changing('add <player> <file|folder|playlist...>', 'copy music, converting what cannot play')
  .addOption(folder)
  .addOption(category)
  .addOption(bitrate)
  .addOption(level)
  .addOption(noSplit)
  .action(action(modules.bring, 'add'));

changing('copy <from-player> <to-player> [track...]', 'copy tracks, or all, to another player')
  .addOption(folder)
  .addOption(category)
  .addOption(bitrate)
  .addOption(level)
  .action(action(modules.bring, 'copy'));

changing('remove <player> <track...>', 'delete tracks').action(action(modules.tracks, 'remove'));

changing('move <player> <track...>', 'move tracks to a folder, or within one')
  .requiredOption('--folder <name>', 'the folder, made if need be', parseName)
  .addOption(at)
  .action(action(modules.tracks, 'move'));

changing('move-across <player>', 'move the albums of tracks to the memory or the card of a pair')
  .addArgument(new Argument('<volume>').choices(volumeNames))
  .argument('<track...>')
  .action(action(modules.pair, 'moveAcross'));

changing('export <player> <dir> [track...]', 'copy tracks, or all, back as ordinary files')
  .option('--not-in <library>', 'leave out what this music folder has; repeatable', collect)
  .action(action(modules.tracks, 'exportTracks'));

reading('compare <player> <library...>', 'show which of a player’s tracks a library has').action(
  action(modules.meeting, 'compare'),
);

changing('adopt <player> <library...>', 'let syncs manage the tracks that the library has too')
  .option('--similar', 'also those that only have the same names and length')
  .option('--replace', 'replace those with the library’s')
  .option('--playlists', 'give the library the player’s playlists')
  .action(action(modules.meeting, 'adopt'));

changing(
  'merge <player> [track...]',
  'remove the extra copies of tracks that are there twice',
).action(action(modules.meeting, 'merge'));

const bin = program.command('bin').description('the last copies that were taken off players');
reading('list', 'show what is in it', bin, { isDefault: true }).action(action(modules.bin, 'list'));
changing(
  'restore <player> <id...>',
  'put tracks back, with their stars and places in lists',
  bin,
).action(action(modules.bin, 'restore'));
changing('empty [id...]', 'delete these tracks, or all, for good', bin).action(
  action(modules.bin, 'empty'),
);

changing('pair <player> [card]', 'use a player and its memory card as one player')
  .option('--forget', 'make the card a player of its own again')
  .action(action(modules.pair, 'pair'));

changing(
  'plays <player> <out.log>',
  'save what was heard as a .scrobbler.log, for ListenBrainz',
).action(action(modules.plays, 'plays'));

addLibraryCommands(program, reading, changing);

const playlist = program.command('playlist').description('edit playlists (a Walkman’s folders)');
changing('create <player> <name> [track...]', 'make a playlist', playlist).action(
  action(modules.playlist, 'create'),
);
changing('add <player> <name> <track...>', 'add tracks to it', playlist)
  .addOption(at)
  .action(action(modules.playlist, 'add'));
changing(
  'remove <player> <name> <track...>',
  'take tracks out; they stay on the player',
  playlist,
).action(action(modules.playlist, 'remove'));
changing('move <player> <name> <track...>', 'reorder it', playlist)
  .addOption(at)
  .action(action(modules.playlist, 'move'));
changing('rename <player> <name> <new-name>', 'rename it', playlist).action(
  action(modules.playlist, 'rename'),
);
changing('delete <player> <name>', 'delete it; its tracks stay on the player', playlist).action(
  action(modules.playlist, 'deleteList'),
);
changing(
  'export <player> <name> <dir|file.m3u8>',
  'save it as .m3u8, with its tracks',
  playlist,
).action(action(modules.playlist, 'exportList'));

changing('rate <player> <track...>', 'give tracks 1 to 5 stars, or 0 for none')
  .usage('[options] <player> <track...> <0-5>')
  .action((player: string, words: string[], options: object, command: Command) => {
    if (words.length < 2) command.error("error: missing required argument '0-5'");
    try {
      return action(modules.tracks, 'rate')(
        player,
        words.slice(0, -1),
        parseStars(words.at(-1) ?? ''),
        options,
      );
    } catch (error) {
      return command.error(`error: the stars come last. ${(error as Error).message}`);
    }
  });

changing('tag <player> <track...>', 'change tags, in the player’s files too')
  .option('--title <text>', 'the title', parseName)
  .option('--artist <text>', 'the artist')
  .option('--album <text>', 'the album')
  .option('--album-artist <text>', 'whose album it is')
  .option('--genre <text>', 'the genre')
  .option('--year <n>', 'the year, or 0 for none', parseTagNumber)
  .option('--track <n>', 'the track number, or 0 for none', parseTagNumber)
  .option('--disc <n>', 'the disc number, or 0 for none', parseTagNumber)
  .addOption(category)
  .hook('preAction', (command) => {
    const { json, dryRun, quiet, ...tags } = command.opts();
    if (Object.keys(tags).length === 0)
      command.error('error: name a tag to change, such as --title');
  })
  .action(action(modules.tracks, 'tag'));

withSyncOptions(
  changing(
    'sync <player> [library...]',
    'bring a player up to date with music folders, or repeat its last sync',
  ),
)
  .addOption(bitrate)
  .addOption(level)
  .addOption(noSplit)
  .action(action(modules.sync, 'sync'));

changing('check <player>', 'look for damage')
  .option('--repair', 'mend what can be mended; deletes no audio')
  .addOption(
    new Option('--backups', 'list the indexes kept on this computer').conflicts([
      'repair',
      'restore',
    ]),
  )
  .option('--restore <id>', 'bring back the lists and names of one of them')
  .action(action(modules.check, 'check'));

reading(
  'report <player> [dir]',
  'save index files and volume facts, no audio, for a bug report',
).action(action(modules.check, 'report'));

changing('eject <player>', 'make a player safe to unplug').action(action(modules.devices, 'eject'));

changing('wrap <name_MP3WRAP.mp3> <file...>', 'join files into one Mp3Wrap file')
  .option('--append', 'add to an existing one')
  .action(action(modules.wrap, 'wrap'));

changing('unwrap <file> [dir]', 'split an Mp3Wrap file')
  .option('--list', 'only list its parts and check its CRC')
  .action(action(modules.wrap, 'unwrap'));

withSessionOptions(reading('session <file>', 'show what is in a Pro Tools session')).action(
  action(modules.session, 'session'),
);
