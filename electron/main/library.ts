import { toFault } from '../../shared/errors.ts';
import type { LibraryStatus } from '../../shared/ipc.ts';
import type { LibraryEdit } from '../../shared/library-edits.ts';
import type { LibraryUpdate } from '../../shared/music-library.ts';
import type { LibraryNews } from '../engine/service/messages.ts';
import type { EngineCall } from './engine.ts';

interface LibraryListener {
  onStatus(status: LibraryStatus): void;
  onUpdate(update: LibraryUpdate): void;
}

/** The music folder on the computer, kept current by the engine. */
export class FollowedLibrary {
  status: LibraryStatus = { isRead: false };
  /** All updates so far as one, for a page that has just loaded. */
  whole?: LibraryUpdate;
  /** Settles when every edit so far is on disk, or has failed. */
  saved: Promise<unknown> = Promise.resolve();
  readonly #engine: EngineCall;
  readonly #listener: LibraryListener;
  #following?: AbortController;

  constructor(engine: EngineCall, listener: LibraryListener) {
    this.#engine = engine;
    this.#listener = listener;
  }

  get folder(): string | undefined {
    return this.status.folder;
  }

  /** Edits are stored one after another, in the order that they came. */
  edit(edits: LibraryEdit[]): Promise<void> {
    const edited = this.saved.then(() => this.#engine('editLibrary', edits));
    this.saved = edited.catch(() => undefined);
    return edited;
  }

  /** Without a folder, closes it. */
  open(folder?: string): void {
    this.#following?.abort();
    const { signal } = (this.#following = new AbortController());
    const setStatus = (status: Omit<LibraryStatus, 'folder'>): void => {
      if (!signal.aborted) this.#listener.onStatus((this.status = { folder, ...status }));
    };
    const receive = (news: LibraryNews): void => {
      if (!('update' in news)) return setStatus({ isRead: this.status.isRead, ...news });
      if (signal.aborted) return;
      this.whole = { ...news.update, files: news.update.files ?? this.whole?.files };
      this.#listener.onUpdate(news.update);
    };
    this.whole = undefined;
    setStatus({ isRead: false });
    if (folder === undefined) return;
    this.#engine('followLibrary', folder, {
      signal,
      // Progress is throttled, so its last report may come after the end of the reading.
      onProgress: (progress) =>
        this.status.isRead || this.status.fault || setStatus({ isRead: false, progress }),
      onNews: receive,
    }).catch((error: unknown) => {
      this.whole = signal.aborted ? this.whole : undefined;
      setStatus({ isRead: false, isClosed: true, fault: toFault(error, folder) });
    });
  }
}
