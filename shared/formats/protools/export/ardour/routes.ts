import { freeName } from '../../../../names.ts';
import type { Mixer, Strip } from '../../mix/mixer.ts';
import { decimal, oneLine } from '../plain-text.ts';
import { element, type XmlElement } from '../xml.ts';
import { automationList } from './automation.ts';

interface RouteFacts {
  id: number;
  order: number;
  /** The id of a track's playlist. */
  playlist?: number;
  names: Map<Strip, string>;
  master: Strip;
  sampleRate: number;
}

const flags = { audio: 'AudioTrack', notes: 'MidiTrack', bus: 'AudioBus', master: 'MasterOut' };
/** Ardour smooths a moving fader, which then trails its points by this much. */
const faderLagSeconds = 1 / (2 * Math.PI * 25);
/** Ardour's usual panner for stereo is a balance control, which cannot narrow or swap. */
const widthPanner = 'http://ardour.org/plugin/panner_2in2out';
/** Ardour's own routes and ports have these. */
const reservedNames = ['Master', 'Monitor', 'Click', 'click', 'auditioner'];

/** A route's name is also that of its ports, so it must be unique and hold no colon or slash. */
export function routeNames({ strips, master }: Mixer): Map<Strip, string> {
  const taken = new Set(reservedNames);
  const names = new Map([[master, 'Master']]);
  for (const strip of strips) {
    const plain =
      oneLine(strip.track.name)
        .replace(/[:/\\]/g, '-')
        .trim()
        .slice(0, 120) || 'Track';
    const name = taken.has(plain)
      ? freeName(`${plain} ${strip.index + 1}`, (free) => taken.has(free))
      : plain;
    taken.add(name);
    names.set(strip, name);
  }
  return names;
}

export function routeOf(strip: Strip, facts: RouteFacts): XmlElement {
  const { role, pans, automation, track } = strip;
  const { id, order, playlist, names, master } = facts;
  const name = names.get(strip);
  const type = role === 'notes' ? 'midi' : 'audio';
  const destination = strip === master ? undefined : names.get(strip.bus ?? master);
  const audioOutputs = [1, 2].map((number) =>
    element('Port', { type, name: `${name}/audio_out ${number}` }, [
      destination !== undefined &&
        element('Connection', { other: `${destination}/audio_in ${number}` }),
    ]),
  );
  const ports = Array.from({ length: role === 'notes' ? 1 : pans.length }, () =>
    element('Port', { type }),
  );
  const control = (name: string, value: number): XmlElement =>
    element('Controllable', { name, value: decimal(value) });
  const [left = 0, right = left] = pans.length > 2 ? [-1, 1] : pans;
  const hasTwoPans = pans.length === 2 && (left !== -1 || right !== 1);
  const lag = Math.round(faderLagSeconds * facts.sampleRate);
  const early = automation?.map(({ position, gain }) => ({ position: position - lag, gain }));
  return element('Route', { id, name, 'default-type': type, [`${type}-playlist`]: playlist }, [
    element('PresentationInfo', { order, flags: flags[role] }),
    track.comment !== '' && element('Comment', {}, track.comment),
    element('IO', { name, direction: 'Input', 'default-type': type }, ports),
    element(
      'IO',
      { name, direction: 'Output', 'default-type': type },
      role === 'notes' ? ports : audioOutputs,
    ),
    control('mute', Number(strip.muted)),
    element('Pannable', {}, [
      control('pan-azimuth', (left + right + 2) / 4),
      pans.length > 1 && control('pan-width', (right - left) / 2),
    ]),
    element('Processor', { type: 'amp', active: 1 }, [
      early && element('Automation', {}, [automationList('gain', early, 'Play')]),
      control('gaincontrol', strip.gain),
    ]),
    hasTwoPans &&
      element(
        'Processor',
        {
          type: 'main-outs',
          role: 'Main',
          name,
          active: 1,
          output: name,
          'own-input': 1,
          'own-output': 0,
        },
        [element('PannerShell', { bypassed: 0, 'user-panner': widthPanner, 'linked-to-route': 1 })],
      ),
  ]);
}
