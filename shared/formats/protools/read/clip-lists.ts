import type { Block } from '../blocks.ts';
import * as audio from '../layouts/audio.ts';
import type { Entries, Layout } from '../layouts/layout.ts';
import * as music from '../layouts/music.ts';
import type { Time } from '../layouts/times.ts';
import type { AudioFile, Clip, Fade, FileLink, Gain } from '../session.ts';
import { firstIndex } from '../first-index.ts';
import { areNoise } from '../overwritten.ts';
import { readAudioFiles } from './audio-files.ts';
import { present, type SessionReader } from './session-reader.ts';

export interface StoredNote {
  start: Time;
  duration: Time;
  pitch: number;
  velocity: number;
}

/** A clip in one of the session's lists, before it is placed. */
export interface StoredClip extends Gain, FileLink {
  name: string;
  kind: Clip['kind'];
  offset: number;
  length: Time;
  file?: AudioFile;
  /** Those that start inside it. Their starts count from the same origin as `offset`. */
  notes?: StoredNote[];
}

export interface StoredFade extends Pick<Fade, 'length' | 'curve' | 'shaped'> {
  /** Not stored for a rendered fade. */
  kind?: Fade['kind'];
  beforeAnchor: number;
}

/** What placements refer to, each by its id. */
export interface ClipLists {
  files: (AudioFile | undefined)[];
  audio: (StoredClip | undefined)[];
  groups: (StoredClip | undefined)[];
  midi: (StoredClip | undefined)[];
  fades: (StoredFade | undefined)[];
  noteCount: number;
}

type List = Layout<{ entries: Entries }>;
type Entry = Layout<{ window: Block; source?: number; channel?: number }>;

export function readClipLists(reader: SessionReader): ClipLists {
  const files = readAudioFiles(reader);
  const fileIndexes = new Map(present(files).map((file, index) => [file, index]));
  const gains = readGains(reader);
  const chunks = readChunks(reader);

  const readClip = (kind: Clip['kind'], entry: Entry, block?: Block): StoredClip | undefined => {
    const outer = reader.read(entry, block);
    const isOld = outer?.window.type === audio.oldClipSpan.type;
    const inner = reader.read(isOld ? audio.oldClipSpan : audio.clipSpan, outer?.window);
    if (!outer || !inner) return undefined;
    const { offset, length, inTicks } = inner.span;
    const { name } = inner;
    const gain =
      kind !== 'midi' && 'gainLink' in inner ? gains[inner.gainLink as number] : undefined;
    const file = kind === 'audio' ? files[outer.source ?? -1] : undefined;
    const chunk = kind === 'midi' ? chunks[outer.source ?? -1] : undefined;
    if (kind === 'midi' && !chunk && reader.isDamaged) return undefined;
    reader.limits.text.spend(file?.name.length ?? 0);
    const notes = kind === 'midi' ? notesInside(reader, chunk ?? [], offset, length) : undefined;
    const { channel = Infinity } = outer;
    const link = file && {
      file,
      fileIndex: fileIndexes.get(file),
      fileChannel: channel < file.channels ? channel + 1 : undefined,
    };
    return { name, kind, offset, length: { inTicks, value: length }, notes, ...link, ...gain };
  };
  // The version says nothing of the layout: a new Pro Tools can save in an old format.
  const readFirstList = (kind: Clip['kind'], ...forms: [List, Entry][]): ClipLists['audio'] => {
    for (const [list, entry] of forms) {
      const { blocks } = reader.entriesOf(list);
      if (blocks.length > 0) return blocks.map((block) => readClip(kind, entry, block));
    }
    return [];
  };
  const renderedFades = reader.readList(audio.oldFadeList, audio.oldFade).map((fade) => {
    const clip = readClip('audio', audio.oldClip, fade?.clip);
    if (clip?.file) clip.file.use = 'fade';
    return clip && { beforeAnchor: 0, length: clip.length.value };
  });
  const fades = reader.readList(audio.fadeList, audio.fade).map((fade) => {
    if (!fade) return undefined;
    const { span, kind, curve } = fade;
    const shaped = fade.shaped || undefined;
    return { beforeAnchor: span.beforeAnchor, length: span.length, kind, curve, shaped };
  });

  return {
    files,
    audio: readFirstList('audio', [audio.clipList, audio.clip], [audio.oldClipList, audio.oldClip]),
    groups: readFirstList('group', [audio.groupList, audio.group]),
    midi: readFirstList(
      'midi',
      [music.midiClipList, music.midiClip],
      [music.oldMidiClipList, music.oldMidiClip],
    ),
    fades: fades.length > 0 ? fades : renderedFades,
    noteCount: chunks.reduce((sum, notes) => sum + (notes?.length ?? 0), 0),
  };
}

function readGains(reader: SessionReader): Gain[] {
  const block = reader.top(audio.gainList);
  const entries = reader.read(audio.gainList, block)?.entries ?? [];
  const isNoise = ({ points }: (typeof entries)[number]): boolean =>
    areNoise(points.map(({ sample, decibels }) => [sample, decibels]));
  if (!block || !entries.some(isNoise)) return entries.map(({ points }) => gainOf(points));
  reader.reject(audio.gainList, block);
  return [];
}

function gainOf(stored: { sample: number; decibels: number }[]): Gain {
  const points = stored
    .filter(({ decibels }) => !Number.isNaN(decibels))
    .map(({ sample, decibels }) => ({
      position: sample,
      gain: Math.round(Math.max(-144, Math.min(decibels, 144)) * 100) / 100,
    }))
    .sort((one, other) => one.position - other.position);
  return points.length > 1 ? { gain: 'envelope', gainEnvelope: points } : { gain: points[0]?.gain };
}

/** By id, with undefined for each that is lost. */
function readChunks(reader: SessionReader): (StoredNote[] | undefined)[] {
  const block = reader.top(music.midiData);
  if (!block) return [];
  const { places, chunk } = music.midiDataInParts;
  const chunks =
    reader.read(music.midiData, block)?.chunks ??
    reader.read(places, block)?.blocks.map(
      // A chunk is read as if a block's header stood before it.
      (place) =>
        place && reader.read(chunk, { ...block, offset: place.offset - 9, end: place.end }),
    );
  return (chunks ?? []).map((one) => {
    const notes = one?.body?.notes;
    if (notes?.every(isPossible))
      return notes.sort((note, other) => note.start.value - other.start.value);
    return void reader.reject(music.midiData, block);
  });
}

function isPossible({ start, pitch, velocity }: StoredNote): boolean {
  return pitch < 128 && velocity < 128 && Math.abs(start.value) < 2 ** 46;
}

/** A MIDI clip shows a stretch of a chunk: a note belongs to it if it starts inside. */
function notesInside(
  reader: SessionReader,
  chunk: StoredNote[],
  offset: number,
  length: number,
): StoredNote[] {
  const first = firstIndex(chunk, (note) => note.start.value >= offset);
  const end = firstIndex(chunk, (note) => note.start.value >= offset + length);
  reader.limits.records.spend(Math.max(0, end - first));
  return chunk.slice(first, end);
}
