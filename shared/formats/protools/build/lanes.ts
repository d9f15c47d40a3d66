import * as audio from '../layouts/audio.ts';
import * as music from '../layouts/music.ts';
import { songStartTick } from '../layouts/times.ts';
import * as tracks from '../layouts/tracks.ts';
import type { Fade } from '../session.ts';
import { ticksPerQuarter } from '../tempo-map.ts';
import { timeOf, type BlockWriter } from './block-writer.ts';
import type { ClipDraft, SessionDraft, When } from './draft.ts';

type Chunks = NonNullable<NonNullable<Parameters<typeof music.midiData.body.write>[1]>['chunks']>;

/** Collects lanes, and the lists of clips, fades and notes that their placements point into. */
export class LaneBuilder {
  private readonly audioLanes: Uint8Array[] = [];
  private readonly midiLanes: Uint8Array[] = [];
  private readonly clips: Uint8Array[] = [];
  private readonly groups: Uint8Array[] = [];
  private readonly midiClips: Uint8Array[] = [];
  private readonly fades: Uint8Array[] = [];
  private readonly gains: { points: { sample: number; decibels: number }[] }[] = [];
  private readonly chunks: Chunks = [];
  private readonly fileIds: Map<string, number>;
  private readonly isPtx: boolean;
  private readonly isPts: boolean;

  constructor(
    private readonly out: BlockWriter,
    private readonly draft: SessionDraft,
  ) {
    this.fileIds = new Map(draft.files?.map(({ name }, id) => [name, id]));
    this.isPtx = (draft.format ?? 'ptx') === 'ptx';
    this.isPts = draft.format === 'pts';
  }

  /** Returns the lane's id. `suffix` is `.L` or `.R` on a stereo track. */
  addAudioLane(name: string, clips: ClipDraft[], suffix: string): number {
    const entries = clips.flatMap((clip) => [
      this.audioEntry(clip, suffix),
      ...this.fadeEntries(clip),
    ]);
    const layout = this.isPts ? tracks.oldLane : tracks.lane;
    return this.audioLanes.push(this.out.block(layout, { name, entries })) - 1;
  }

  addMidiLane(name: string, clips: ClipDraft[]): void {
    const { out } = this;
    const entries = clips.map((clip) => {
      const inTicks = typeof clip.length !== 'number';
      const scale = inTicks ? ticksPerQuarter : 1;
      const notes = clip.notes?.map(({ start, length, pitch, velocity }) => ({
        start: { inTicks, value: songStartTick + Math.round(start * scale) },
        duration: { inTicks, value: Math.round(length * scale) },
        pitch,
        velocity,
      }));
      const source = this.chunks.push({ body: { notes } }) - 1;
      const window = this.clipSpan(clip, songStartTick + (clip.offset ?? 0) * scale);
      const layout = this.isPtx ? music.midiClip : music.oldMidiClip;
      const id = this.midiClips.push(out.block(layout, { window, source })) - 1;
      const placement = out.block(tracks.placement, {
        id,
        position: timeOf(clip.start),
        isClipGroup: false,
      });
      return out.block(tracks.midiEntry, { placement });
    });
    this.midiLanes.push(out.block(tracks.midiLane, { name, entries }));
  }

  finish(): Uint8Array[] {
    const { out, isPtx, isPts } = this;
    const grouped = this.draft.groupedFiles?.map((file) =>
      this.audioEntry({ name: file, file, start: 0, length: 1 }, ''),
    );
    const groupLanes = out.block(tracks.laneList, {
      entries: [out.block(tracks.lane, { entries: grouped })],
    });
    const newer = [
      out.block(audio.groupContents, {}, { rest: [groupLanes] }),
      out.block(audio.groupList, { entries: this.groups }),
      out.block(audio.gainList, { entries: this.gains }),
    ];
    return [
      ...(isPtx ? newer : []),
      out.block(isPtx ? audio.clipList : audio.oldClipList, { entries: this.clips }),
      out.block(isPtx ? audio.fadeList : audio.oldFadeList, { entries: this.fades }),
      out.block(isPts ? tracks.oldLaneList : tracks.laneList, { entries: this.audioLanes }),
      out.block(music.midiData, { chunks: this.chunks }),
      out.block(isPtx ? music.midiClipList : music.oldMidiClipList, { entries: this.midiClips }),
      ...(isPts ? [] : [out.block(tracks.midiLaneList, { entries: this.midiLanes })]),
    ];
  }

  private clipSpan(clip: Omit<ClipDraft, 'start'>, offset = 0): Uint8Array {
    const { name, length, gain, gainEnvelope } = clip;
    const inTicks = typeof length !== 'number';
    const span = { inTicks, offset, length: inTicks ? length.quarters * ticksPerQuarter : length };
    if (!this.isPtx) return this.out.block(audio.oldClipSpan, { name, span });
    const points = (typeof gain === 'number' ? [{ position: 0, gain }] : gainEnvelope)?.map(
      (point) => ({ sample: point.position, decibels: point.gain }),
    );
    const gainLink = points ? this.gains.push({ points }) - 1 : -1;
    return this.out.block(audio.clipSpan, { name, span, gainLink }, { revision: 2 });
  }

  private audioEntry(clip: ClipDraft, suffix: string): Uint8Array {
    if (clip.file === undefined) {
      const id = this.groups.push(this.out.block(audio.group, { window: this.clipSpan(clip) })) - 1;
      return this.entry(id, clip, { isClipGroup: true });
    }
    const window = this.clipSpan({ ...clip, name: clip.name + suffix }, clip.offset);
    const isRight = suffix === '.R';
    const source = this.fileIds.get((isRight && clip.rightFile) || clip.file);
    const channel = (clip.fileChannel ?? (isRight && !clip.rightFile ? 2 : 1)) - 1;
    const block = this.isPtx
      ? this.out.block(audio.clip, { window, source, channel })
      : this.out.block(audio.oldClip, { window, source });
    return this.entry(this.clips.push(block) - 1, clip, {});
  }

  private fadeEntries(clip: ClipDraft): Uint8Array[] {
    const { start, length, fadeIn, fadeOut, crossfade } = clip;
    if (typeof start !== 'number' || typeof length !== 'number') return [];
    return [
      fadeIn && this.fadeEntry(clip, 'in', start, 0, fadeIn),
      crossfade && this.fadeEntry(clip, 'cross', start, crossfade >> 1, crossfade),
      fadeOut && this.fadeEntry(clip, 'out', start + length, fadeOut, fadeOut),
    ].filter((entry) => entry instanceof Uint8Array);
  }

  private fadeEntry(
    { curve = 'equal power', shaped }: ClipDraft,
    kind: Fade['kind'],
    anchor: number,
    beforeAnchor: number,
    length: number,
  ): Uint8Array {
    const { out, isPtx } = this;
    const rendered = (): Uint8Array =>
      out.block(audio.oldClip, { window: this.clipSpan({ name: '', length }) });
    const fade = isPtx
      ? out.block(audio.fade, { span: { beforeAnchor, length }, kind, curve, shaped })
      : out.block(audio.oldFade, { clip: rendered() });
    const start = isPtx ? anchor : anchor - beforeAnchor;
    return this.entry(this.fades.push(fade) - 1, { start, length }, { isFade: true });
  }

  private entry(
    id: number,
    { start, length, muted }: { start: When; length: When; muted?: boolean },
    { isFade = false, isClipGroup = false },
  ): Uint8Array {
    const { out } = this;
    const position = timeOf(start);
    if (this.isPts) {
      const span = { start: position.value, length: timeOf(length).value };
      return out.block(tracks.oldEntry, {
        placement: out.block(tracks.oldPlacement, { id, span }),
        isFade,
      });
    }
    const placement = out.block(tracks.placement, { id, position, muted, isClipGroup });
    return out.block(tracks.entry, { placement, isFade });
  }
}
