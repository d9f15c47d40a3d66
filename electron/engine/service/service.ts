// What the main process can ask of the engine. Each method takes one argument and a task.

import type { ModelId } from '../../../shared/player-models.ts';
import { emptyBin, listBin } from '../bin/bin.ts';
import { makeDemoPlayer } from '../demo.ts';
import { listWrap, unwrapFile } from '../audio/wrap/unwrap.ts';
import { wrapFiles } from '../audio/wrap/wrap.ts';
import { listBackups } from '../players/backups.ts';
import { identify, models } from '../players/drivers.ts';
import { openPlayer, viewOf } from '../players/open.ts';
import { pairService } from '../players/pair/service.ts';
import type { Serials, SetUpOptions } from '../players/player.ts';
import { saveReport } from '../players/report.ts';
import { setUpPlayer } from '../players/set-up.ts';
import { keepPlays } from '../plays/history.ts';
import { openVolume } from '../storage/disk.ts';
import type { Task } from '../task.ts';
import { choiceService } from './choice.ts';
import { coverOf } from './covers/covers.ts';
import { detailsOf } from './details.ts';
import { compare, plan, run, survey } from './jobs.ts';
import { libraryService } from './library.ts';
import { readAudio } from './listening.ts';
import { playsService } from './plays.ts';
import { podcastService } from './podcasts.ts';
import { sessionService } from './sessions.ts';
import { forgetTracks } from './track-audio.ts';

export const service = {
  models: () => models,
  identify: (path: string) => identify(path),
  /** A player may empty its log of plays, so they go to the history whenever it is read. */
  async view(path: string, task: Task) {
    forgetTracks(path);
    const opened = await openPlayer(await openVolume(path), task);
    const notices = await keepPlays(opened);
    const view = await viewOf(opened);
    return { ...view, notices: [...view.notices, ...notices] };
  },
  setUp: (args: { path: string; model: ModelId; options: SetUpOptions }) =>
    setUpPlayer(args.path, args.model, args.options),
  makeDemoPlayer: (args: { model: ModelId; music: string }) =>
    makeDemoPlayer(args.model, args.music),
  listBackups: (path: string) => listBackups(path),
  saveReport: (args: { path: string; folder: string; serials: Serials }) =>
    saveReport(args.path, args.folder, args.serials),

  plan,
  run,
  compare,
  survey,
  listBin: () => listBin(),
  emptyBin: (ids: string[]) => emptyBin(ids),

  readAudio,
  coverOf,
  detailsOf,

  listWrap,
  wrap: (args: { output: string; files: string[]; append: boolean }, task: Task) =>
    wrapFiles(args.output, args.files, { append: args.append }, task),
  unwrap: (args: { path: string; folder: string }, task: Task) =>
    unwrapFile(args.path, args.folder, {}, task),

  ...choiceService,
  ...libraryService,
  ...pairService,
  ...playsService,
  ...podcastService,
  ...sessionService,
};

export type Service = typeof service;
