import { toFault, type Fault } from '../../shared/errors.ts';
import type { LibraryStatus } from '../../shared/library-calls.ts';
import type { LibraryEdit } from '../../shared/library-edits.ts';
import type { LibraryUpdate } from '../../shared/music-library.ts';
import type { LibraryNews } from '../engine/service/library.ts';
import type { EngineCall } from './engine.ts';
import { readLastShown, saveLastShown } from './last-shown.ts';

interface LibraryListener {
  onStatus(status: LibraryStatus): void;
  onUpdate(update: LibraryUpdate): void;
}

/** The music folders on the computer, kept current by the engine. */
export class FollowedLibrary {
  status: LibraryStatus = { isRead: false };
  /** All updates so far as one, for a page that has just loaded. */
  whole?: LibraryUpdate;
  /** Settles once the engine knows the tracks that the page shows, or has failed to. */
  ready = Promise.resolve();
  readonly #engine: EngineCall;
  readonly #listener: LibraryListener;
  #following?: AbortController;
  #edited: Promise<unknown> = Promise.resolve();

  constructor(engine: EngineCall, listener: LibraryListener) {
    this.#engine = engine;
    this.#listener = listener;
  }

  get folders(): string[] {
    return this.status.folders ?? [];
  }

  /** The first folder, which names the library. */
  get folder(): string | undefined {
    return this.status.folder;
  }

  /** Edits are stored one after another, in the order that they came. */
  edit(edits: LibraryEdit[]): Promise<void> {
    const edited = Promise.all([this.#edited, this.ready]).then(() =>
      this.#engine('editLibrary', edits),
    );
    this.#edited = edited.catch(() => undefined);
    return edited;
  }

  /** Finishes the edits, and keeps what is shown for the next start. */
  async save(): Promise<void> {
    await this.#edited;
    if (this.whole?.revision) await saveLastShown(this.folders, this.whole);
  }

  /** Without folders, closes it. */
  open(folders: string[]): void {
    this.#following?.abort();
    this.#following = new AbortController();
    this.whole = undefined;
    this.#listener.onStatus((this.status = { folder: folders[0], folders, isRead: false }));
    if (folders.length > 0) this.#follow(folders, this.#following.signal);
  }

  #follow(folders: string[], signal: AbortSignal): void {
    const [folder] = folders;
    let markReady: () => void;
    this.ready = new Promise((resolve) => (markReady = resolve));
    const setStatus = (status: Omit<LibraryStatus, 'folder'>): void => {
      const { unwatched } = this.status;
      if (!signal.aborted)
        this.#listener.onStatus((this.status = { folder, folders, unwatched, ...status }));
    };
    const withdraw = (fault: Fault): void => {
      if (!signal.aborted) this.whole = undefined;
      setStatus({ isRead: false, isWithdrawn: true, fault });
    };
    const receive = (news: LibraryNews): void => {
      markReady();
      if (signal.aborted) return;
      if ('update' in news) this.#show(news.update);
      else if ('unwatched' in news) setStatus({ ...this.status, ...news });
      else if ('fault' in news && !this.whole?.revision) withdraw(news.fault);
      else setStatus({ isRead: this.status.isRead, ...news });
    };

    void readLastShown(folders).then((shown) => {
      if (shown && !signal.aborted && !this.whole && !this.status.fault) this.#show(shown);
    });
    this.#engine('followLibrary', folders, {
      signal,
      // Progress is throttled, so its last report may come after the end of the reading.
      onProgress: (progress) =>
        this.status.isRead || this.status.fault || setStatus({ isRead: false, progress }),
      onNews: receive,
    })
      .catch((error: unknown) => withdraw(toFault(error, folder)))
      .finally(() => markReady());
  }

  #show(update: LibraryUpdate): void {
    const before = this.whole?.files;
    this.whole = { ...update, files: update.files ?? before };
    this.#listener.onUpdate(update.files === before ? { ...update, files: undefined } : update);
  }
}
