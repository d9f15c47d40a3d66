import { join } from 'node:path';
import { toFault } from '../../shared/errors.ts';
import type { Events } from '../../shared/ipc.ts';
import type { EngineCall } from './engine.ts';

/** The music folder on the computer, kept current by the engine. */
export class OpenLibrary {
  folder?: string;
  state: Events['library'] = {};
  readonly #engine: EngineCall;
  readonly #onChange: () => void;
  #following?: AbortController;
  #tracks = new Set<string>();

  constructor(engine: EngineCall, onChange: () => void) {
    this.#engine = engine;
    this.#onChange = onChange;
  }

  /** Without a folder, closes it. */
  open(folder?: string): void {
    this.#following?.abort();
    const { signal } = (this.#following = new AbortController());
    const show = (state: Events['library']): void => {
      if (signal.aborted) return;
      this.state = state;
      this.#tracks = new Set(state.library?.tracks.map((track) => track.path));
      this.#onChange();
    };
    this.folder = folder;
    show({});
    if (folder === undefined) return;
    this.#engine('followLibrary', folder, {
      signal,
      onProgress: (progress) => this.state.library || show({ progress }),
      onNews: show,
    }).catch((error: unknown) => show({ fault: toFault(error, folder) }));
  }

  /** The file of a track that the page knows by its path in the library. */
  fileOf(track: string): string | undefined {
    return this.folder && this.#tracks.has(track) ? join(this.folder, track) : undefined;
  }

  /** The same for tracks and playlists that the page names as `folder/id`. */
  resolve(named: string[]): (string | undefined)[] {
    const { folder, state } = this;
    const listIds = new Set(state.library?.playlists.map((list) => list.id));
    return named.map((path) => {
      if (folder === undefined || !path.startsWith(`${folder}/`)) return undefined;
      const id = path.slice(folder.length + 1);
      return listIds.has(id) ? join(folder, id) : this.fileOf(id);
    });
  }
}
