// Playlists that are made by rules. Pure, so that the page can count along while they are edited.
import * as v from 'valibot';
import { artistsOf, genresOf, nameKey, type Tags } from './tags.ts';

export const textFields = ['title', 'artist', 'album', 'albumArtist', 'genre', 'composer'] as const;
export const textTests = ['is', 'is-not', 'contains', 'lacks', 'starts-with'] as const;
export const numberFields = ['rating', 'year', 'plays'] as const;
export const numberTests = ['is', 'at-least', 'at-most'] as const;
export const dateFields = ['added', 'played'] as const;
export const dateTests = ['within', 'not-within'] as const;
export const limitUnits = ['tracks', 'minutes', 'megabytes'] as const;
export const limitOrders = [
  'rating',
  'newest',
  'most-played',
  'least-played',
  'last-played',
  'longest-unplayed',
  'random',
] as const;

const amount = v.pipe(v.number(), v.finite(), v.minValue(0));

export const ruleSchema = v.variant('field', [
  v.object({
    field: v.picklist(textFields),
    test: v.picklist(textTests),
    text: v.pipe(v.string(), v.maxLength(1000)),
  }),
  v.object({ field: v.picklist(numberFields), test: v.picklist(numberTests), number: amount }),
  v.object({ field: v.picklist(dateFields), test: v.picklist(dateTests), days: amount }),
]);

export const smartRulesSchema = v.object({
  match: v.picklist(['all', 'any']),
  /** With none, every track matches. */
  rules: v.pipe(v.array(ruleSchema), v.maxLength(100)),
  limit: v.optional(
    v.object({ amount, unit: v.picklist(limitUnits), by: v.picklist(limitOrders) }),
  ),
});

export type Rule = v.InferOutput<typeof ruleSchema>;
export type SmartRules = v.InferOutput<typeof smartRulesSchema>;
export type Limit = NonNullable<SmartRules['limit']>;

/** What the rules look at. */
export interface RuledTrack {
  tags: Tags;
  /** What a random order goes by, so that it is the same each time. */
  identity: string;
  /** In milliseconds since 1970. */
  addedAt?: number;
  lastPlayedAt?: number;
  playCount?: number;
  durationMs: number;
  bytes: number;
}

const dayMs = 86_400_000;

/** The tracks that `smart` takes: in the order given, or with a limit in the order of that. */
export function smartTracks<Track extends RuledTrack>(
  smart: SmartRules,
  tracks: Track[],
  now: number,
): Track[] {
  const tests = smart.rules.map((rule) => testOf(rule, now));
  const needsAll = smart.match === 'all' || tests.length === 0;
  const matching = tracks.filter((track) =>
    needsAll ? tests.every((test) => test(track)) : tests.some((test) => test(track)),
  );
  return smart.limit ? limited(matching, smart.limit) : matching;
}

const textMatches: Record<(typeof textTests)[number], (values: string[], text: string) => boolean> =
  {
    is: (values, text) => values.includes(text),
    'is-not': (values, text) => !values.includes(text),
    contains: (values, text) => values.some((value) => value.includes(text)),
    lacks: (values, text) => !values.some((value) => value.includes(text)),
    'starts-with': (values, text) => values.some((value) => value.startsWith(text)),
  };

/** A track with several artists or genres goes by each of them, and by the whole text. */
function textsOf(tags: Tags, field: (typeof textFields)[number]): string[] {
  if (field === 'genre') return [tags.genre, ...genresOf(tags)];
  const isByArtist = field === 'artist' || (field === 'albumArtist' && !tags.albumArtist);
  return isByArtist ? [tags.artist, ...artistsOf(tags)] : [tags[field] ?? ''];
}

function testOf(rule: Rule, now: number): (track: RuledTrack) => boolean {
  if ('days' in rule) {
    const since = now - rule.days * dayMs;
    const field = rule.field === 'added' ? 'addedAt' : 'lastPlayedAt';
    return (track) => (track[field] || -Infinity) >= since === (rule.test === 'within');
  }
  if ('text' in rule) {
    const [matches, text] = [textMatches[rule.test], nameKey(rule.text)];
    return ({ tags }) => matches(textsOf(tags, rule.field).map(nameKey), text);
  }
  const { field, test, number } = rule;
  return ({ tags, playCount = 0 }) => {
    const value = field === 'plays' ? playCount : tags[field];
    // An unknown year is not an early one.
    if (field === 'year' && value === 0) return test === 'is' && number === 0;
    return test === 'is'
      ? value === number
      : test === 'at-least'
        ? value >= number
        : value <= number;
  };
}

/** The higher, the sooner a track is taken. */
const priorities: Record<Limit['by'], (track: RuledTrack) => number> = {
  rating: ({ tags }) => tags.rating,
  newest: ({ addedAt = 0 }) => addedAt,
  'most-played': ({ playCount = 0 }) => playCount,
  'least-played': ({ playCount = 0 }) => -playCount,
  'last-played': ({ lastPlayedAt = 0 }) => lastPlayedAt,
  'longest-unplayed': ({ lastPlayedAt = 0 }) => -lastPlayedAt,
  random: ({ identity }) => hashOf(identity),
};

/** What a track counts towards a limit, and how much of that makes one unit. */
const measures: Record<Limit['unit'], [(track: RuledTrack) => number, number]> = {
  tracks: [() => 1, 1],
  minutes: [({ durationMs }) => durationMs, 60_000],
  megabytes: [({ bytes }) => bytes, 1e6],
};

/** Passes over a track that is too large for what is left, so that one book empties no list. */
function limited<Track extends RuledTrack>(tracks: Track[], { amount, unit, by }: Limit): Track[] {
  const [sizeOf, perUnit] = measures[unit];
  const ranked = tracks.map((track) => ({ track, priority: priorities[by](track) }));
  const taken: Track[] = [];
  let left = amount * perUnit;
  for (const { track } of ranked.sort((a, b) => b.priority - a.priority)) {
    if (sizeOf(track) > left) continue;
    left -= sizeOf(track);
    taken.push(track);
  }
  return taken;
}

/** FNV-1a. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) {
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  }
  return hash >>> 0;
}
