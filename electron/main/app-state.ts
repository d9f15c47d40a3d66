import { join } from 'node:path';
import { CradleError } from '../../shared/errors.ts';
import type { Events, SidebarState } from '../../shared/ipc.ts';
import type { LibraryUpdate } from '../../shared/music-library.ts';
import { cardPathOf } from '../../shared/pair.ts';
import type { Model } from '../../shared/player-models.ts';
import type { ShownTrack } from '../engine/service/track-audio.ts';
import { showJobs, showResult } from './desktop.ts';
import { FileDialogs } from './dialogs.ts';
import { startEngine, type EngineCall } from './engine.ts';
import { Grants } from './grants.ts';
import { Jobs } from './jobs.ts';
import { FollowedLibrary } from './library.ts';
import { log } from './log.ts';
import { playerPathOf, Players } from './players/players.ts';
import { Unfinished } from './players/unfinished.ts';
import { Preferences } from './preferences.ts';
import { send } from './window.ts';

const surveyPauseMs = 1000;

/** All that the main process knows. The page only ever holds a copy. */
export class AppState {
  readonly preferences = new Preferences();
  readonly dialogs = new FileDialogs(this.preferences);
  readonly grants = new Grants();

  readonly engine: EngineCall = startEngine(join(__dirname, 'worker.cjs'), (fault) => {
    send('fault', fault);
    // A library that crashes the engine before it is read would do so again and again.
    if (this.library.status.isRead) this.library.open(this.library.folders);
  });

  readonly jobs = new Jobs({
    onJobs(jobs) {
      send('jobs', jobs);
      showJobs(jobs);
    },
    onQuestions: (questions) => send('questions', questions),
    onResult(result, runningMs) {
      send('result', result);
      showResult(result, runningMs);
    },
  });

  readonly library: FollowedLibrary = new FollowedLibrary(this.engine, {
    onStatus: (status) => {
      send('libraryStatus', status);
      this.sendSidebar();
      this.#compareAgain();
      this.#surveySyncedPlayers();
    },
    onUpdate: (update) => {
      send('library', update);
      this.#compareAgain(update);
    },
  });

  readonly players: Players = new Players(
    {
      engine: this.engine,
      jobs: this.jobs,
      unfinished: new Unfinished(),
      connected: () => this.players.all,
      isLibraryRead: () => this.library.status.isRead,
      onEntryChange: () => this.sendSidebar(),
      onView: (event) => send('player', event),
      onComparison: (event) => send('comparison', event),
    },
    this.preferences,
  );

  models?: Model[];
  #sentSidebar = '';
  #surveyTimer?: NodeJS.Timeout;
  /** What the system asked to open before the page was listening. */
  #early: Events['opened'][] | undefined = [];

  start(): void {
    // Asked first: the page shows nothing without them, and a large library keeps the engine busy.
    this.#loadModels().catch((error: unknown) => log('No models', error));
    this.players.watch();
    this.library.open(this.preferences.libraryFolders);
  }

  /** Brings a page that has just loaded up to date. */
  async sendEverything(): Promise<void> {
    await this.#loadModels();
    this.#sentSidebar = '';
    this.sendSidebar();
    for (const { path, lastReading, comparison } of this.players.all) {
      const { view, fault } = lastReading;
      send('player', { path, view, fault, settled: [] });
      send('comparison', { path, ...comparison.status });
    }
    send('libraryStatus', this.library.status);
    if (this.library.whole) send('library', this.library.whole);
    send('jobs', this.jobs.states);
    send('questions', this.jobs.questions);
    if (this.#early) for (const fault of this.preferences.faults) send('fault', fault);
    for (const opened of this.#early ?? []) send('opened', opened);
    this.#early = undefined;
  }

  sendSidebar(): void {
    if (!this.models) return;
    const sidebar: SidebarState = {
      models: this.models,
      players: this.players.all.map((player) => player.entry),
      platform: process.platform,
      noDetection: this.players.noDetection,
      library: this.library.folder,
      sessions: this.preferences.values.sessions,
    };
    const text = JSON.stringify(sidebar);
    if (text !== this.#sentSidebar) send('sidebar', sidebar);
    this.#sentSidebar = text;
  }

  /** Paths from the command line or the file manager. A player opens; the rest is like a drop. */
  async open(paths: string[]): Promise<void> {
    const opened: Events['opened'] = { files: [] };
    for (const path of paths) {
      const folder = await playerPathOf(path);
      const isPlayer = await this.players.openFolder(folder).catch(() => false);
      if (isPlayer) opened.player = this.players.entryPathOf(folder);
      else opened.files.push(path);
    }
    this.grants.add('read', opened.files);
    if (this.#early) this.#early.push(opened);
    else send('opened', opened);
  }

  /** The track that the page names by its id and the path of its player or library. */
  async shownTrack(source: string, id: string): Promise<ShownTrack> {
    if (source === this.library.folder) return this.library.ready.then(() => ({ id }));
    const { view } = this.players.at(source);
    const track = view?.contents.tracks.find((track) => track.id === id);
    if (!track) throw new CradleError('not-found', 'The player has no such track.', { path: id });
    return { player: source, card: cardPathOf(view), track };
  }

  async #loadModels(): Promise<void> {
    this.models ??= await this.engine('models', undefined);
  }

  #compareAgain(update?: LibraryUpdate): void {
    for (const player of this.players.all) {
      const { comparison } = player;
      const { stage, meeting } = comparison.status;
      // Stars and playlists change no match, only what the library could still take.
      const offersSome = Boolean(meeting && meeting.toTake.ratings + meeting.toTake.playlists);
      if (!this.library.status.isRead) {
        if (meeting || stage === 'running' || stage === 'failed') comparison.reset();
      } else if (update?.files || (update && (offersSome || stage === 'running'))) {
        comparison.outdate();
      }
      if (comparison.status.stage === 'due') player.lookAround();
    }
  }

  /** It plans a whole sync for each, so it waits for a pause in a run of ratings. */
  #surveySyncedPlayers(): void {
    clearTimeout(this.#surveyTimer);
    if (!this.library.status.isRead) return;
    this.#surveyTimer = setTimeout(() => {
      for (const player of this.players.all) if (player.view?.settings.sync) player.survey();
    }, surveyPauseMs);
  }
}
