import type { IAudioMetadata, ITag } from 'music-metadata';
import { starsOfPopularity } from '../../../shared/formats/mpeg/id3.ts';
import type { Tags } from '../../../shared/tags.ts';
import { readAt } from '../storage/byte-source.ts';
import type { ByteSource } from '../storage/volume.ts';
import { textOf } from './tags/text.ts';

const tagSearchBytes = 1 << 16;
/** An ID3v2.3 frame's header, its encoding and a byte order mark, with some to spare. */
const maxFrameLeadBytes = 16;

export function tagsOf({ common, native }: IAudioMetadata): Tags {
  const oldId3 = native['ID3v2.4'] ? [] : (native['ID3v2.3'] ?? native['ID3v2.2'] ?? []);
  // music-metadata splits this frame at each slash, which would turn AC/DC into AC.
  const unsplit = (...ids: string[]): string =>
    oldId3
      .filter(({ id }) => ids.includes(id))
      .map(({ value }) => value)
      .join('/');
  const track = [...(native['ID3v2.4'] ?? oldId3), ...(native.iTunes ?? [])].find(({ id }) =>
    /^(TRC?K|trkn)$/.test(id),
  )?.value;
  // ffmpeg writes a WMA file's year under this name.
  const date = common.date ?? native.asf?.find(({ id }) => id === 'date')?.value;
  const artists = common.artists?.[0] === common.artist ? common.artists?.join(', ') : undefined;
  // ffmpeg writes this flag as a frame of its own making.
  const isCompilation =
    common.compilation ||
    (native['ID3v2.4'] ?? oldId3).some(
      ({ id, value }) => /^TXXX:(TCMP|compilation)$/i.test(id) && value === '1',
    );
  const albumArtist = textOf(unsplit('TPE2', 'TP2') || common.albumartist);
  return {
    title: textOf(common.title),
    artist: textOf(unsplit('TPE1', 'TP1') || artists || common.artist),
    album: textOf(common.album),
    albumArtist: albumArtist || (isCompilation ? 'Various Artists' : ''),
    genre: textOf(common.genre?.[0]),
    // An ID3v1 year would otherwise beat the date of a newer tag.
    year: number(parseInt(/^\d{4}/.exec(String(date))?.[0] ?? '')) || number(common.year),
    // music-metadata takes the last number that it meets, which is ID3v1's.
    trackNumber: number(parseInt(String(track))) || number(common.track.no),
    discNumber: number(common.disk.no),
    rating: Object.values(native).flat().map(starsOf).find(Boolean) ?? 0,
  };
}

/** Splitting also trimmed the names, so only the tag's own bytes tell "A / B" from "A/B". */
export async function withSpacedSlashes(tags: Tags, source: ByteSource): Promise<Tags> {
  if (!tags.artist.includes('/')) return tags;
  const head = Buffer.from(await readAt(source, 0, tagSearchBytes));
  const spaced = tags.artist.replaceAll('/', ' / ');
  const start = head.indexOf('TPE1');
  const isInFrame = (form: Buffer): boolean =>
    head.subarray(start, start + maxFrameLeadBytes + form.length).includes(form);
  const forms = (['utf8', 'latin1', 'utf16le'] as const).map((code) => Buffer.from(spaced, code));
  return start >= 0 && forms.some(isInFrame) ? { ...tags, artist: spaced } : tags;
}

function number(value: number | null | undefined): number {
  return value && Number.isInteger(value) && value > 0 && value <= 9999 ? value : 0;
}

/** From the raw value: music-metadata's own scale reads one star as none. */
function starsOf({ id, value }: ITag): number {
  const name = id.toUpperCase();
  if (name === 'POPM') {
    return starsOfPopularity((value as { rating?: number } | undefined)?.rating ?? 0);
  }
  if (typeof value !== 'string' && typeof value !== 'number') return 0;
  // The fields of POPM as text: owner, rating and play count.
  if (name === 'POPULARIMETER') return starsOfPopularity(Number(String(value).split('|')[1]));
  const score = Number(value);
  if (!(score > 0)) return 0;
  const stars = (count: number): number => Math.min(5, Math.max(1, Math.round(count)));
  if (name === 'WM/SHAREDUSERRATING') return stars(1 + score / 25);
  if (/^RATING:|FMPS_RATING$/.test(name)) return stars(score * 5);
  if (!/(^|:)RAT(ING|E)$/.test(name)) return 0;
  // Programs write stars, per cent or a fraction here.
  return stars(score > 5 ? score / 20 : score < 1 ? score * 5 : score);
}
