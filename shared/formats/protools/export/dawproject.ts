// The two XML documents of a DAWproject, version 1.0.

import type { Edit } from '../mix/edits.ts';
import type { Envelope } from '../mix/envelope.ts';
import type { Mixer, Strip } from '../mix/mixer.ts';
import type { Clip, Session } from '../session.ts';
import { describeLosses, titleOf } from '../words.ts';
import { Conductor } from './conductor.ts';
import type { Media } from './media.ts';
import { decimal } from './plain-text.ts';
import { element, encodeXml, type XmlChild, type XmlElement } from './xml.ts';

export interface DawProjectContext {
  session: Session;
  mixer: Mixer;
  /** Cradle's. */
  version: string;
  mediaOf(edit: Edit): Media;
  /** An external file is one that the zip does not hold. */
  placeOf(media: Media): { path: string; external: boolean };
}

const mixerRoles = { audio: 'regular', notes: 'regular', bus: 'submix', master: 'master' };

const idOf = (kind: string, { role, index }: Strip): string =>
  `${kind}-${role === 'master' ? role : index + 1}`;

export function encodeDawMetadata(session: Session): string {
  const valueOf = (name: string): string | undefined =>
    session.metadata.find((field) => field.name === name)?.values.join(', ');
  const artist = valueOf('Artist');
  const losses = describeLosses(session).join(' ');
  return encodeXml(
    element('MetaData', {}, [
      element('Title', {}, valueOf('Title') || titleOf(session)),
      artist !== undefined && element('Artist', {}, artist),
      losses !== '' && element('Comment', {}, losses),
    ]),
  );
}

export function encodeDawProject(context: DawProjectContext): string {
  const { session, mixer, version } = context;
  const conductor = new Conductor(session);
  const { tempos, meters, firstMeter } = conductor;
  const strips = [...mixer.strips, mixer.master];
  const inBeats = (
    name: string,
    parameter: string,
    points: XmlElement[],
    unit?: string,
  ): XmlChild =>
    points.length > 1 &&
    element(name, { timeUnit: 'beats', unit }, [element('Target', { parameter }), ...points]);
  const markers = session.markers.map(({ name, comment, position }) =>
    element('Marker', { name, comment: comment || undefined, time: secondsOf(context, position) }),
  );
  const tempoPoints = tempos.map(({ quarters, bpm }) =>
    element('RealPoint', { time: decimal(quarters), value: decimal(bpm), interpolation: 'hold' }),
  );
  const meterPoints = meters.map(({ quarters, numerator, denominator }) =>
    element('TimeSignaturePoint', { time: decimal(quarters), numerator, denominator }),
  );
  return encodeXml(
    element('Project', { version: '1.0' }, [
      element('Application', { name: 'Cradle', version }),
      element('Transport', {}, [
        element('Tempo', { id: 'tempo', unit: 'bpm', value: decimal(tempos[0]?.bpm ?? 120) }),
        element('TimeSignature', {
          id: 'meter',
          numerator: firstMeter.numerator,
          denominator: firstMeter.denominator,
        }),
      ]),
      element(
        'Structure',
        {},
        strips.map((strip) => trackOf(strip, mixer.master)),
      ),
      element('Arrangement', {}, [
        element(
          'Lanes',
          { timeUnit: 'seconds' },
          strips.map((strip) => lanesOf(context, conductor, strip)),
        ),
        markers.length > 0 && element('Markers', { timeUnit: 'seconds' }, markers),
        inBeats('TempoAutomation', 'tempo', tempoPoints, 'bpm'),
        inBeats('TimeSignatureAutomation', 'meter', meterPoints),
      ]),
    ]),
  );
}

function secondsOf({ session }: DawProjectContext, samples: number): string {
  return decimal(samples / session.sampleRate);
}

function trackOf(strip: Strip, master: Strip): XmlElement {
  const { track, role, pans } = strip;
  const pan = pans.reduce((sum, one) => sum + one, 0) / pans.length;
  const channel = {
    id: idOf('channel', strip),
    role: mixerRoles[role],
    audioChannels: pans.length,
    destination: strip === master ? undefined : idOf('channel', strip.bus ?? master),
  };
  const contentType = role === 'notes' ? 'notes' : 'audio';
  return element(
    'Track',
    {
      id: idOf('track', strip),
      name: track.name,
      comment: track.comment || undefined,
      contentType,
      loaded: true,
    },
    [
      element('Channel', channel, [
        element('Mute', { name: 'Mute', value: strip.muted }),
        element('Pan', {
          name: 'Pan',
          unit: 'normalized',
          min: 0,
          max: 1,
          value: decimal((pan + 1) / 2),
        }),
        element('Volume', {
          id: idOf('volume', strip),
          name: 'Volume',
          unit: 'linear',
          min: 0,
          max: 4,
          value: decimal(strip.gain),
        }),
      ]),
    ],
  );
}

function lanesOf(context: DawProjectContext, conductor: Conductor, strip: Strip): XmlElement {
  const { role, track, edits, automation } = strip;
  const inTrack = { track: idOf('track', strip) };
  const noteClips = track.clips
    .filter(({ notes }) => notes)
    .map((clip) => noteClipOf(conductor, clip));
  return element('Lanes', inTrack, [
    role === 'audio' &&
      element(
        'Clips',
        { ...inTrack, timeUnit: 'seconds' },
        edits.map((edit) => audioClipOf(context, edit)),
      ),
    role === 'notes' && element('Clips', { ...inTrack, timeUnit: 'beats' }, noteClips),
    automation && pointsOf(context, { parameter: idOf('volume', strip) }, automation, 0),
  ]);
}

function pointsOf(
  context: DawProjectContext,
  target: Record<string, string>,
  envelope: Envelope,
  origin: number,
): XmlElement {
  const points = envelope.map(({ position, gain }) =>
    element('RealPoint', {
      time: secondsOf(context, origin + position),
      value: decimal(gain),
      interpolation: 'linear',
    }),
  );
  return element('Points', { timeUnit: 'seconds', unit: 'linear' }, [
    element('Target', target),
    ...points,
  ]);
}

function audioClipOf(context: DawProjectContext, edit: Edit): XmlElement {
  const { name, start, length, offset, fadeIn, fadeOut, gain } = edit;
  const media = context.mediaOf(edit);
  const { path, external } = context.placeOf(media);
  const { sampleRate, sources, frames } = media;
  const audio = element(
    'Audio',
    {
      channels: sources.length,
      sampleRate,
      duration: decimal(frames / (sampleRate || 1)),
      timeUnit: 'seconds',
    },
    [element('File', { path, external: external || undefined })],
  );
  // Clips may not overlap: the later of a crossfade starts at its end, and fades in before that.
  const lead = fadeIn?.crossing && fadeIn.length < length ? fadeIn.length : 0;
  const attributes = {
    name,
    time: secondsOf(context, start + lead),
    duration: secondsOf(context, length - lead),
    contentTimeUnit: 'seconds',
    playStart: secondsOf(context, offset + lead),
    fadeTimeUnit: 'seconds',
    fadeInTime: secondsOf(context, lead > 0 ? -lead : (fadeIn?.length ?? 0)),
    fadeOutTime: secondsOf(context, fadeOut?.length ?? 0),
    enable: !edit.muted,
  };
  const envelope = edit.envelope ?? (gain === 1 ? undefined : [{ position: 0, gain }]);
  const gainPoints = envelope && pointsOf(context, { expression: 'gain' }, envelope, offset);
  return element('Clip', attributes, [
    gainPoints ? element('Lanes', {}, [audio, gainPoints]) : audio,
  ]);
}

function noteClipOf(conductor: Conductor, clip: Clip): XmlElement {
  const [time, duration] = conductor.span(clip).map(decimal);
  const notes = (clip.notes ?? []).map((note) => {
    const [time, duration] = conductor.span(note, Math.max(0, clip.start)).map(decimal);
    const vel = decimal(Math.min(1, note.velocity / 127));
    return element('Note', { time, duration, channel: 0, key: note.pitch & 0x7f, vel });
  });
  const attributes = { name: clip.name, time, duration, playStart: 0, enable: !clip.muted };
  return element('Clip', attributes, [element('Notes', {}, notes)]);
}
