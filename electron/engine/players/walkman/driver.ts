import { CradleError, type Fault } from '../../../../shared/errors.ts';
import {
  encodePblist,
  maxFolderName,
  type Pblist,
} from '../../../../shared/formats/esys/pblist.ts';
import type { Model, ModelId } from '../../../../shared/player-models.ts';
import { countOf } from '../../../../shared/units.ts';
import { makeFolders, replaceFile } from '../../storage/durable.ts';
import { findEntry } from '../../storage/lookup.ts';
import type { Entry, Volume } from '../../storage/volume.ts';
import type { Driver, OpenContext, Player, Serials, SetUp } from '../player.ts';
import { isBlank, readEsysFolder, type EsysFolder } from './esys-folder.ts';
import { libraryOf, trackOfFile, unlistedIds, withRecovered } from './library.ts';
import { refuseOtherSerial, serialForBlank, serialOfTracks } from './serial.ts';
import { Walkman } from './walkman.ts';

const model: Model = {
  id: 'nw-s23',
  name: 'Sony NW-S23',
  family: 'walkman',
  familyName: 'Sony Network Walkman',
  connecting: 'Plug it in by USB. The NW-S21, S23, E53, E55, E73, E75, E95 and E99 work alike.',
  capabilities: {
    layout: 'opaque',
    maxListName: maxFolderName,
    tagsInFiles: false,
    categories: ['music'],
    lists: 'folders',
    countsPlays: false,
    showsArt: false,
    needsSerial: true,
  },
};

const repairRemedy = 'Check and repair the player.';

export const walkmanDriver: Driver = {
  models: [model],
  recognise,
  setUp,
  open,
};

async function recognise(volume: Volume, root: Entry[]): Promise<ModelId[]> {
  const folder = (name: string): Entry | undefined =>
    findEntry(
      root.filter(({ kind }) => kind === 'folder'),
      name,
    );
  if (folder('OMGAUDIO') || folder('MP3FM')) {
    const { live, backup } = await readEsysFolder(volume);
    if (!live.index && !backup.index) {
      const message = 'This is a later Walkman. Cradle cannot write its format, OMGAUDIO.';
      const remedy = 'Use Sony’s SonicStage or MP3 File Manager, or JSymphonic.';
      throw new CradleError('unsupported', message, { path: volume.root, remedy });
    }
  }
  return folder('ESYS') ? [model.id] : [];
}

async function setUp(volume: Volume, _model: Model, serials: Serials): Promise<SetUp> {
  const esys = await readEsysFolder(volume);
  const { index } = esys.live;
  if (!index && !isBlank(esys)) {
    throw new CradleError('damaged', 'It is not blank: its index is damaged or missing.', {
      remedy: repairRemedy,
      fix: 'repair',
    });
  }
  // A wrong guess can be corrected for as long as no track depends on it.
  if (index && (esys.trackFiles.size > 0 || serials.serial === undefined)) {
    refuseOtherSerial(index.serial, serials);
    return { notices: ['It is set up already.'] };
  }
  const { serial, notices } = serialForBlank(serials);
  await makeFolders(volume, esys.trackFolder);
  await replaceFile(volume, esys.live.path, encodePblist({ ...(index ?? emptyIndex()), serial }));
  return { notices };
}

async function open(context: OpenContext): Promise<Player> {
  const esys = await readEsysFolder(context.volume);
  const { live, backup } = esys;
  const whole = live.index ?? backup.index;
  const index = whole ?? emptyIndex(await serialOfTracks(context.volume, esys));
  let contents = await libraryOf(index.folders, esys, context);
  const notices: string[] = [];
  if (!live.index && backup.index) {
    const newer = [];
    for (const id of unlistedIds(contents, esys)) newer.push(await trackOfFile(id, esys, context));
    contents = withRecovered(
      contents,
      newer.filter(({ title, bytes }) => title && bytes > 0),
    );
    const cause = live.fault ? `is damaged. ${live.fault.message}` : 'is missing.';
    notices.push(`${live.path} ${cause} This is what its backup lists. ${repairRemedy}`);
  }
  const missing = contents.tracks.filter((track) => track.bytes === 0).length;
  if (missing > 0) {
    notices.push(`The index lists ${countOf(missing, 'track')} without a file. ${repairRemedy}`);
  }
  return new Walkman(context, esys, index, contents, notices, whole ? undefined : damageOf(esys));
}

function damageOf(esys: EsysFolder): Fault {
  if (isBlank(esys)) {
    const message = 'This Walkman is blank: it has no index yet.';
    return { code: 'blank', message, remedy: 'Set it up first.', fix: 'set-up' };
  }
  const { path, fault } = esys.live;
  const cause = fault ? `is damaged. ${fault.message}` : 'is missing.';
  const message = `The index ${cause} There is no whole backup.`;
  return { code: 'damaged', path, message, remedy: repairRemedy, fix: 'repair' };
}

function emptyIndex(serial = 0): Pblist {
  const now = new Date();
  const date = ((now.getFullYear() - 1980) << 9) | ((now.getMonth() + 1) << 5) | now.getDate();
  const time = (now.getHours() << 11) | (now.getMinutes() << 5) | (now.getSeconds() >> 1);
  return { timestamp: ((date << 16) | time) >>> 0, serial, capacity: 0, folders: [] };
}
