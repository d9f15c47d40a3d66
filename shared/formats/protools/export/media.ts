import { extensionOf, fold, freeName, legalName } from '../../../names.ts';
import { isWholeFile, type Edit } from '../mix/edits.ts';
import type { AudioFile } from '../session.ts';

/** An audio file that goes with an exported project. */
export interface Media {
  /** Safe as a file name, and no other's. */
  name: string;
  frames: number;
  sampleRate: number;
  /** What each of its channels holds. */
  sources: Edit['sources'];
  /** The session's file that it is a copy of. Without one, it has to be rendered. */
  copyOf?: number;
  /** None of its audio was found, so the project only names it. */
  offline: boolean;
}

/** With an extension, which files from old Macs lack and other programs need. */
export function audioFileName({ name, type }: AudioFile): { stem: string; extension: string } {
  const own = extensionOf(name);
  return /^(wav|aif[fc]?)$/.test(own)
    ? { stem: legalName(name.slice(0, -own.length - 1)), extension: name.slice(-own.length) }
    : { stem: legalName(name), extension: type === 'AIFF' ? 'aif' : 'wav' };
}

/** Collects the audio that a project asks for while it is encoded. */
export class MediaList {
  private readonly bySources = new Map<string, Media>();
  private readonly names = new Set<string>();

  constructor(
    private readonly files: AudioFile[],
    private readonly isOnline: (file: number) => boolean,
  ) {}

  get all(): Media[] {
    return [...this.bySources.values()];
  }

  wholeFile(file: number): Media {
    const length = this.files[file]?.channels || 1;
    return this.holding(Array.from({ length }, (_, channel) => ({ file, channel })));
  }

  /** A file with just these channels: one of the session's own, or a new one. */
  holding(sources: Edit['sources']): Media {
    const key = JSON.stringify(sources);
    const media = this.bySources.get(key) ?? this.describe(sources);
    this.bySources.set(key, media);
    return media;
  }

  private describe(sources: Edit['sources']): Media {
    const indexes = sources.flatMap((source) => source?.file ?? []);
    const files = indexes.map((index) => this.files[index] as AudioFile);
    const first = files[0] as AudioFile;
    const isCopy = isWholeFile(sources, this.files);
    const own = audioFileName(first);
    const stem = isCopy || files.length === 1 ? own.stem : own.stem.replace(/(?<=.)\.L$/, '');
    const ending = `.${isCopy ? own.extension : 'wav'}`;
    const name = freeName(stem, (free) => this.names.has(fold(free + ending))) + ending;
    this.names.add(fold(name));
    return {
      name,
      frames: Math.max(0, ...files.map(({ length }) => length)),
      sampleRate: first.sampleRate,
      sources,
      copyOf: isCopy ? indexes[0] : undefined,
      offline: !indexes.some(this.isOnline),
    };
  }
}
