import { legalName } from '../../../../names.ts';
import type { Edit } from '../../mix/edits.ts';
import { fadeGain, type EditFade } from '../../mix/fades.ts';
import type { Strip } from '../../mix/mixer.ts';
import type { Clip, Session } from '../../session.ts';
import { TempoMap } from '../../tempo-map.ts';
import type { Conductor } from '../conductor.ts';
import type { Media, MediaList } from '../media.ts';
import { encodeNotes } from '../midi.ts';
import { decimal } from '../plain-text.ts';
import { element, type XmlChild, type XmlElement } from '../xml.ts';
import { automationList } from './automation.ts';

const curveSteps = 16;

/** Collects the tracks' playlists, and the sources and MIDI files that their regions play. */
export class Playlists {
  readonly elements: XmlElement[] = [];
  readonly sources: XmlElement[] = [];
  readonly midiFiles: { name: string; bytes: Uint8Array }[] = [];
  private readonly sourceIds = new Map<string, number>();
  private readonly map: TempoMap;

  constructor(
    session: Session,
    private readonly conductor: Conductor,
    private readonly media: MediaList,
    private readonly newId: () => number,
  ) {
    this.map = new TempoMap(session);
  }

  /** Returns the playlist's id. A bus has none. */
  add({ role, edits, track }: Strip, name: string, routeId: number): number | undefined {
    if (role !== 'audio' && role !== 'notes') return undefined;
    const id = this.newId();
    const regions =
      role === 'audio'
        ? edits.map((edit) => this.audioRegion(edit))
        : track.clips.map((clip) => this.midiRegion(clip));
    const type = role === 'audio' ? 'audio' : 'midi';
    this.elements.push(element('Playlist', { id, name, type, 'orig-track-id': routeId }, regions));
    return id;
  }

  private audioRegion(edit: Edit): XmlElement {
    const { name, sources, fadeIn, fadeOut, envelope } = edit;
    // A region cannot leave a channel out, so such an edit gets a file that is silent there.
    const padded = sources.includes(undefined) ? this.media.holding(sources) : undefined;
    const ids = sources.map((source, at) =>
      source && !padded
        ? this.sourceId(this.media.wholeFile(source.file), source.channel)
        : this.sourceId(padded as Media, at),
    );
    const attributes = {
      id: this.newId(),
      name,
      type: 'audio',
      position: edit.start,
      start: edit.offset,
      length: edit.length,
      muted: Number(edit.muted),
      // An opaque region would silence the one that it overlaps.
      opaque: Number(!(padded || fadeIn?.crossing || fadeOut?.crossing)),
      'scale-amplitude': decimal(edit.gain),
      'envelope-active': envelope ? 1 : 0,
      'fade-in-active': fadeIn ? 1 : 0,
      'fade-out-active': fadeOut ? 1 : 0,
      channels: ids.length,
      ...Object.fromEntries(ids.map((id, at) => [`source-${at}`, id])),
    };
    return element('Region', attributes, [
      envelope && element('Envelope', {}, [automationList('envelope', envelope)]),
      fadeIn && fadeOf('FadeIn', fadeIn),
      fadeOut && fadeOf('FadeOut', fadeOut),
    ]);
  }

  private sourceId({ name }: Media, channel: number): number {
    const key = `${channel} ${name}`;
    const id = this.sourceIds.get(key) ?? this.newId();
    if (!this.sourceIds.has(key))
      this.sources.push(element('Source', { id, name, type: 'audio', channel }));
    this.sourceIds.set(key, id);
    return id;
  }

  private midiRegion(clip: Clip): XmlChild {
    const position = Math.max(0, clip.start);
    const length = clip.start + clip.length - position;
    if (!clip.notes || length <= 0) return undefined;
    const source = this.newId();
    const name = `${legalName(clip.name)}-${source}.mid`;
    this.midiFiles.push({ name, bytes: encodeNotes(this.map, clip.notes, position) });
    this.sources.push(
      element('Source', { id: source, name, type: 'midi', flags: 'Writable', origin: '' }),
    );
    return element('Region', {
      id: this.newId(),
      name: clip.name,
      type: 'midi',
      position,
      start: 0,
      length,
      'start-beats': 0,
      'length-beats': decimal(this.conductor.span(clip)[1]),
      muted: Number(clip.muted),
      opaque: 1,
      'source-0': source,
    });
  }
}

function fadeOf(name: 'FadeIn' | 'FadeOut', { length, curve }: EditFade): XmlElement {
  const steps = curve === 'linear' ? 1 : Math.min(curveSteps, length);
  const points = Array.from({ length: steps + 1 }, (_, step) => ({
    position: Math.round((length * step) / steps),
    gain: fadeGain(curve, name === 'FadeIn' ? step / steps : 1 - step / steps),
  }));
  return element(name, {}, [automationList(name.toLowerCase(), points)]);
}
