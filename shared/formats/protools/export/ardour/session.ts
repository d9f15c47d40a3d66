// An Ardour session in the format of Ardour 6, which later versions convert when they open it.

import type { Mixer } from '../../mix/mixer.ts';
import type { Session } from '../../session.ts';
import { describeLosses } from '../../words.ts';
import { Conductor } from '../conductor.ts';
import type { MediaList } from '../media.ts';
import { decimal } from '../plain-text.ts';
import { element, encodeXml, type XmlElement } from '../xml.ts';
import { Playlists } from './playlists.ts';
import { routeNames, routeOf } from './routes.ts';

/** Ardour rewrites this when it saves, so it tells an untouched export from someone's work. */
export const ardourMark = 'modified-with="Cradle"';

export interface ArdourSession {
  xml: string;
  midiFiles: { name: string; bytes: Uint8Array }[];
}

export function encodeArdour(
  name: string,
  session: Session,
  mixer: Mixer,
  media: MediaList,
): ArdourSession {
  let lastId = 0;
  const newId = (): number => ++lastId;
  const conductor = new Conductor(session);
  const playlists = new Playlists(session, conductor, media, newId);
  const names = routeNames(mixer);
  const routes = [mixer.master, ...mixer.strips].map((strip, order) => {
    const id = newId();
    const playlist = playlists.add(strip, names.get(strip) ?? '', id);
    return routeOf(strip, {
      id,
      order,
      playlist,
      names,
      master: mixer.master,
      sampleRate: session.sampleRate,
    });
  });
  const end = mixer.length || session.length || session.sampleRate;
  const locations = [
    element('Location', { id: newId(), name: 'session', start: 0, end, flags: 'IsSessionRange' }),
    ...session.markers.map((marker) => {
      const start = Math.max(0, marker.position);
      const flags = marker.end > start ? 'IsRangeMarker' : 'IsMark';
      return element('Location', {
        id: newId(),
        name: marker.name,
        start,
        end: Math.max(start, marker.end),
        flags,
      });
    }),
  ];
  const losses = describeLosses(session).join(' ');
  const root = { version: 6000, name, 'sample-rate': session.sampleRate, 'id-counter': newId() };
  const xml = encodeXml(
    element('Session', root, [
      element('ProgramVersion', { 'created-with': 'Cradle', 'modified-with': 'Cradle' }),
      element('Config', {}, [
        element('Option', { name: 'native-file-data-format', value: 'FormatFloat' }),
        ...timecodeOptions(session),
      ]),
      losses !== '' && element('Metadata', {}, [element('description', {}, losses)]),
      element('Sources', {}, playlists.sources),
      element('Regions'),
      element('Locations', {}, locations),
      element('Routes', {}, routes),
      element('Playlists', {}, playlists.elements),
      element('RouteGroups'),
      tempoMapOf(conductor),
    ]),
  );
  return { xml, midiFiles: playlists.midiFiles };
}

function timecodeOptions({ timecode, sampleRate }: Session): XmlElement[] {
  if (!timecode) return [];
  const options = {
    // As in `timecode_2997drop`.
    'timecode-format': `timecode_${timecode.name.replace(/[. ]/g, '')}`,
    'timecode-offset': Math.round((timecode.startFrame / timecode.rate) * sampleRate),
    // Ardour adds a “negative” offset to the timeline, and subtracts a positive one.
    'timecode-offset-negative': 1,
  };
  return Object.entries(options).map(([name, value]) => element('Option', { name, value }));
}

function tempoMapOf({ tempos, meters }: Conductor): XmlElement {
  const placeOf = (
    { position, quarters }: { position: number; quarters: number },
    index: number,
  ): XmlElement['attributes'] => ({
    // A pulse is a whole note.
    pulse: decimal(quarters / 4),
    frame: position,
    movable: index > 0 ? 1 : 0,
    'lock-style': index > 0 ? 'MusicTime' : 'AudioTime',
  });
  const tempoElements = tempos.map((tempo, index) => {
    const bpm = decimal(tempo.bpm);
    const speed = {
      'beats-per-minute': bpm,
      'end-beats-per-minute': bpm,
      'note-type': 4,
      active: 1,
    };
    return { ...tempo, xml: element('Tempo', { ...placeOf(tempo, index), ...speed }) };
  });
  let [bar, beat] = [1, 0];
  const meterElements = meters.map((meter, index) => {
    const previous = meters[index - 1] ?? meter;
    const beats = ((meter.quarters - previous.quarters) * previous.denominator) / 4;
    beat += beats;
    bar += Math.round(beats / previous.numerator);
    const signature = { 'divisions-per-bar': meter.numerator, 'note-type': meter.denominator };
    const place = { ...placeOf(meter, index), bbt: `${bar}|1|0`, beat: decimal(beat) };
    return { ...meter, xml: element('Meter', { ...place, ...signature }) };
  });
  // Ardour ties a tempo to its bar as it reads it, so the meters before it must be known by then.
  const changes = [...meterElements, ...tempoElements].sort(
    (one, other) => one.position - other.position,
  );
  return element(
    'TempoMap',
    {},
    changes.map(({ xml }) => xml),
  );
}
