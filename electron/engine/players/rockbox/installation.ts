import { decodeSettings, splitVolume } from '../../../../shared/formats/rockbox/text.ts';
import { decodeNarrow } from '../../../../shared/formats/binary/narrow-text.ts';
import { cutText, within } from '../../../../shared/names.ts';
import { locate } from '../../storage/lookup.ts';
import type { Entry, Volume } from '../../storage/volume.ts';
import { folderFromSetting } from '../files/folder-setting.ts';
import { readHead } from '../files/read-head.ts';

/** What Rockbox's own text files say of a volume. Paths start at the volume's root. */
export interface Installation {
  /** `none`: it has no Rockbox of its own, as a plain memory card. */
  boots: 'memory' | 'card' | 'none';
  /** The folder that Rockbox shows as `/`. */
  root: string;
  infoPath?: string;
  /** The player that this build is for, such as `sansaclipplus`. */
  target?: string;
  /** Undefined when the build does not list them. */
  features?: string[];
  databaseFolder: string;
  playlistFolder: string;
  /** "Gather Runtime Data" is on, without which Rockbox neither counts plays nor rates. */
  gathersPlays: boolean;
  /** "Automatic Resume" is on, so that the database notes where each track was left. */
  resumes: boolean;
}

export const rockboxFolder = '.rockbox';
export const infoName = 'rockbox-info.txt';

const isBootCardMark = ({ name, kind }: Entry): boolean =>
  kind === 'file' && /^rockbox_main\./i.test(name);
const isRockboxFolder = ({ name, kind }: Entry): boolean =>
  kind === 'folder' && name.toLowerCase() === rockboxFolder;

export function hasRockbox(root: Entry[]): boolean {
  return root.some((entry) => isRockboxFolder(entry) || isBootCardMark(entry));
}

export async function readInstallation(volume: Volume): Promise<Installation> {
  const entries = await volume.list('');
  const mark = entries.find(isBootCardMark);
  const [firstLine = ''] = decodeNarrow(await readHead(volume, mark?.name)).split(/[\r\n]/);
  const root = (firstLine.startsWith('/') && folderFromSetting(firstLine.trim())) || '';
  const boots = mark ? 'card' : hasRockbox(entries) ? 'memory' : 'none';

  const pathOf = (name: string): Promise<string | undefined> =>
    locate(volume, within(root, `${rockboxFolder}/${name}`));
  const read = async (name: string): Promise<Map<string, string>> =>
    decodeSettings(await readHead(volume, await pathOf(name)));
  const info = await read(infoName);
  const settings = new Map([...(await read('config.cfg')), ...(await read('fixed.cfg'))]);

  /** Undefined for a setting that is absent or names another volume. */
  const folderIn = (setting: string): string | undefined => {
    const value = settings.get(setting);
    if (!value) return undefined;
    const { volume, path } = splitVolume(value);
    if (volume === undefined) return within(root, path);
    return volume === (mark ? 1 : 0) ? path : undefined;
  };
  const playlists = folderIn('playlist catalog directory');
  return {
    boots,
    root,
    infoPath: await pathOf(infoName),
    target: cutText(info.get('target') ?? '', 40).replace(/[^\w+-]/g, '') || undefined,
    features: info.get('features')?.match(/[^:]+/g) ?? undefined,
    databaseFolder: folderIn('database path')?.replace(/\/+$/, '') ?? within(root, rockboxFolder),
    playlistFolder:
      (playlists === undefined ? undefined : folderFromSetting(playlists)) ??
      within(root, 'Playlists'),
    gathersPlays: settings.get('gather runtime data') === 'on',
    resumes: settings.get('autoresume enable') === 'on',
  };
}
