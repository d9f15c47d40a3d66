import { naturalOrder, stemOf } from '../../../../shared/names.ts';
import { allSame, hasRivals, type Member } from './member.ts';

const dateInName = /(?<!\d)((?:19|20)\d\d)[-._]?([01]\d)[-._]?([0-3]\d)(?!\d)/;
const leadingNumber = /^\d{1,3}(?!\d|[-.]\d+[-.]\d)/;

export function byName(a: Member, b: Member): number {
  return (
    a.folderDisc - b.folderDisc ||
    naturalOrder(stemOf(a.name), stemOf(b.name)) ||
    naturalOrder(a.name, b.name) ||
    (a.track.part ?? 0) - (b.track.part ?? 0)
  );
}

export function byNumber(a: Member, b: Member): number {
  const [first, second] = [a.track.tags, b.track.tags];
  return (
    (first.discNumber || 1) - (second.discNumber || 1) ||
    (first.trackNumber || Infinity) - (second.trackNumber || Infinity) ||
    0
  );
}

/** Sorts one album. With `keepsOrder`, tracks that have only a title stay as they were given. */
export function putInOrder(members: Member[], keepsOrder: boolean): Member[] {
  const isNumbered = members.every(({ track }) => track.tags.trackNumber);
  if (isNumbered && !hasRivals(members)) return members.sort(byNumber);
  if (!keepsOrder || members.every(({ track }) => track.untitled)) members.sort(byName);
  return byDate(members).sort(byNumber);
}

/** Episodes go by their dates, if all have one. Other files do unless their names are counted. */
function byDate(members: Member[]): Member[] {
  const isPodcast = members.some(({ track }) => track.category === 'podcast');
  if (!isPodcast && areCounted(members)) return members;
  const dates = new Map(members.map((member) => [member, dateOf(member)]));
  if ([...dates.values()].includes('')) return members;
  return members.sort((a, b) => naturalOrder(dates.get(a) ?? '', dates.get(b) ?? ''));
}

/** As "1 Dawn", "2 Noon" are, or "Part 1", "Part 2". */
function areCounted(members: Member[]): boolean {
  return (
    members.every(({ name }) => leadingNumber.test(name)) ||
    allSame(members, ({ name }) => name.replace(/\d{1,4}/, ''))
  );
}

function dateOf({ name, track }: Member): string {
  return dateInName.exec(name)?.slice(1).join('-') ?? track.tags.date ?? '';
}
