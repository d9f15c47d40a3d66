import { groupBy } from '../../../lists.ts';
import { countOf } from '../../../units.ts';
import { inQuotes, listed } from '../words.ts';

/** For each kind of change, what is counted and what became of it. */
const kinds = {
  'track added': ['track', 'added'],
  'track removed': ['track', 'removed'],
  'track renamed': ['track', 'renamed'],
  'clip added': ['clip', 'added'],
  'clip removed': ['clip', 'removed'],
  'clip moved': ['clip', 'moved'],
  'clip trimmed': ['clip', 'trimmed'],
  'clip changed': ['clip', 'changed'],
  'marker added': ['marker', 'added'],
  'marker removed': ['marker', 'removed'],
  'marker changed': ['marker', 'changed'],
  'plug-in added': ['plug-in', 'added'],
  'plug-in removed': ['plug-in', 'removed'],
  'audio file added': ['audio file', 'added'],
  'audio file removed': ['audio file', 'removed'],
  'audio file changed': ['audio file', 'changed'],
  'track order': 'the order of tracks',
  fades: 'fades',
  playlist: 'playlists',
  level: 'levels',
  routing: 'routing',
  'plug-in order': 'the order of plug-ins',
  comment: 'comments',
  tempo: 'tempo',
  meter: 'meter',
  key: 'key',
  setting: 'settings',
  lost: ['item', 'lost to damage'],
} satisfies Record<string, string | [noun: string, verb: string]>;

export type ChangeKind = keyof typeof kinds;

export interface Place {
  start: number;
  length: number;
}

/** One difference between two versions. */
export interface Change {
  /** `lost` is in one version, and not in what can be read of the other. */
  kind: ChangeKind;
  /** Its name in the later version, if it is still there. */
  track?: string;
  text: string;
  /** Where a clip or marker is in the later version, in samples. */
  at?: Place;
  /** Where it was in the earlier. */
  was?: Place;
}

/** The changes in one line, such as "2 clips moved, tempo changed. Affects “Bass”." */
export function summaryOf(changes: Change[]): string {
  const [only] = changes;
  if (!only) return 'Nothing that Cradle reads has changed.';
  if (changes.length === 1) return only.text;
  const byKind = groupBy(changes, ({ kind }) => kind);
  const counted: string[] = [];
  const changed: string[] = [];
  for (const [kind, words] of Object.entries(kinds)) {
    const count = byKind.get(kind as ChangeKind)?.length;
    if (count && typeof words === 'string') changed.push(words);
    else if (count) counted.push(`${countOf(count, words[0] ?? '')} ${words[1]}`);
  }
  const line = [...counted, ...(changed.length > 0 ? [`${listed(changed)} changed`] : [])].join(
    ', ',
  );
  const tracks = [...new Set(changes.flatMap(({ track }) => track ?? []))];
  const where = tracks.length > 0 ? ` Affects ${listed(tracks.map(inQuotes), 2)}.` : '';
  return `${line.charAt(0).toUpperCase()}${line.slice(1)}.${where}`;
}
