import { useMemo, type ReactNode } from 'react';
import type { TrackDetails } from '../../shared/ipc.ts';
import { bytesOf } from '../../shared/lists.ts';
import type { Track } from '../../shared/model.ts';
import { formatBytes, formatDuration } from '../../shared/units.ts';
import { call } from '../bridge.ts';
import { useHolders } from '../library/PlayerMarks.tsx';
import type { TrackSource } from '../tracks/source.ts';
import { shownPath } from '../ui/paths.ts';
import { useLoaded } from '../ui/use-loaded.ts';

/** Each is opened to find its format, which on a player takes a moment. */
const maxOpened = 40;

/** What cannot be edited: format, size, where the tracks are and where they came from. */
export function Facts({ source, tracks }: { source: TrackSource; tracks: Track[] }): ReactNode {
  const asked = useMemo(() => ({ source: source.path, tracks }), [source.path, tracks]);
  const { value: details = [], fault } = useLoaded(asked, loadDetails);
  const holders = useHolders(source.library).filter(({ holds }) => tracks.some(holds));
  const sum = (field: 'durationMs' | 'playCount'): number =>
    tracks.reduce((total, track) => total + (track[field] ?? 0), 0);
  const formats = [...new Set(details.map(describeFormat))];
  const sample = tracks.length > maxOpened ? ` (the first ${maxOpened} tracks)` : '';
  const tags = tracks.length === 1 ? details[0]?.tags : undefined;
  const converted = tracks.some(({ origin }) => origin?.converted);

  const facts = {
    Format: fault?.message ?? (formats.length > 0 ? formats.join('; ') + sample : '…'),
    Size: [formatBytes(bytesOf(tracks)), sum('durationMs') && formatDuration(sum('durationMs'))]
      .filter(Boolean)
      .join(' · '),
    [tracks.length === 1 ? 'File' : 'Folder']:
      details.length === 1 && details[0]?.file
        ? details[0].file
        : shownPath(sharedPath(tracks.map(({ path }) => path))),
    'Kept on': source.view?.volumes && [...new Set(tracks.map(describeVolume))].join('; '),
    [converted ? 'Converted from' : 'Source']:
      source.view &&
      (tracks.some(({ origin }) => origin)
        ? sharedPath(tracks.map(({ origin }) => origin?.source ?? '')) || 'Several places'
        : 'Not put there by Cradle'),
    On: holders.map(({ player }) => player.name).join(', '),
    Plays: sum('playCount'),
    Composer: tags?.composer,
    Date: tags?.date,
    Comment: tags?.comment,
  };
  return (
    <dl className="info-facts">
      {Object.entries(facts).map(
        ([name, value]) =>
          Boolean(value) && (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

function loadDetails(asked: { source: string; tracks: Track[] }): Promise<TrackDetails[]> {
  const { source, tracks } = asked;
  const load = ({ id }: Track): Promise<TrackDetails> =>
    call('trackDetails', { source, track: id });
  return Promise.all(tracks.slice(0, maxOpened).map(load));
}

function describeVolume({ volume, isAway }: Track): string {
  if (volume !== 'card') return 'The player’s own memory';
  return isAway ? 'The card, which is out' : 'The card';
}

function describeFormat({ format, formatName }: TrackDetails): string {
  const { bitrate, bitsPerSample, sampleRate, channels } = format;
  return [
    formatName,
    bitsPerSample ? `${bitsPerSample} bit` : `${Math.round(bitrate)} kbit/s`,
    `${sampleRate / 1000} kHz`,
    ['mono', 'stereo'][channels - 1] ?? `${channels} channels`,
  ].join(', ');
}

/** The path that all have, or else the deepest folder that holds them all. */
function sharedPath(paths: string[]): string {
  let shared = paths[0] ?? '';
  for (const path of paths) {
    while (!path.startsWith(shared)) shared = shared.replace(/[^\\/]*[\\/]?$/, '');
  }
  return shared;
}
