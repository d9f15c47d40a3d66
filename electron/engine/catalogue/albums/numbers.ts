// Puts an album in playing order, and writes that order into its disc and track numbers.
import { groupBy } from '../../../../shared/lists.ts';
import { fold, naturalOrder, stemOf } from '../../../../shared/names.ts';
import { allSame, amend, hasRivals, type Member } from './member.ts';

const discAndTrack = /^(?:cd|dis[ck] ?)?(\d{1,2})[-._ ]?(\d\d)(?!\d)/i;
const paddedNumber = /^\d{2,3}(?!\d|[-.]\d)/;
const dateInName = /(?<!\d)((?:19|20)\d\d)[-._]?([01]\d)[-._]?([0-3]\d)(?!\d)/;

export function byName(a: Member, b: Member): number {
  return (
    a.folderDisc - b.folderDisc ||
    naturalOrder(stemOf(a.name), stemOf(b.name)) ||
    naturalOrder(a.name, b.name) ||
    (a.track.part ?? 0) - (b.track.part ?? 0)
  );
}

function byNumber(a: Member, b: Member): number {
  const [first, second] = [a.track.tags, b.track.tags];
  return (
    (first.discNumber || 1) - (second.discNumber || 1) ||
    (first.trackNumber || Infinity) - (second.trackNumber || Infinity) ||
    0
  );
}

/** Counts a record's tracks through, from A1 to the end of its last side, as players expect. */
export function numberSides(members: Member[]): void {
  if (!members.some(({ track }) => track.tags.side)) return;
  const sideOf = ({ track }: Member): number => track.tags.side ?? Infinity;
  for (const disc of groupBy(members, ({ track }) => track.tags.discNumber || 1).values()) {
    disc.sort((a, b) => sideOf(a) - sideOf(b) || byNumber(a, b) || byName(a, b));
    disc.forEach((member, index) => {
      amend(member, 'trackNumber', index + 1);
      amend(member, 'side', undefined);
    });
  }
}

/** Takes disc numbers from disc folders, and from names such as "2-01" that agree with the tags. */
export function numberDiscs(members: Member[]): void {
  for (const member of members) {
    const { folderDisc, track } = member;
    // Rippers leave every disc as disc 1, so only a higher number in the tags is believed.
    if (folderDisc > 1 && track.tags.discNumber <= 1) amend(member, 'discNumber', folderDisc);
  }
  if (!hasRivals(members)) return;
  const discs = members.map(({ name, track, folderDisc }) => {
    const [, disc, number] = discAndTrack.exec(name) ?? [];
    return folderDisc || (Number(number) === track.tags.trackNumber ? Number(disc) : 0);
  });
  if (discs.includes(0) || new Set(discs).size < 2) return;
  members.forEach((member, index) => amend(member, 'discNumber', discs[index] ?? 0));
}

/** Sorts one album. With `keepsOrder`, tracks that have only a title stay as they were given. */
export function putInOrder(members: Member[], keepsOrder: boolean): Member[] {
  const isNumbered = members.every(({ track }) => track.tags.trackNumber);
  if (isNumbered && !hasRivals(members)) return members.sort(byNumber);
  if (!keepsOrder || members.every(({ track }) => track.untitled)) members.sort(byName);
  return byDate(members).sort(byNumber);
}

/** Episodes go by their dates. Names that begin with numbers have an order of their own. */
function byDate(members: Member[]): Member[] {
  const isPodcast = members.some(({ track }) => track.category === 'podcast');
  if (!isPodcast && members.every(({ name }) => /^\d/.test(name))) return members;
  const dates = new Map(members.map((member) => [member, dateOf(member)]));
  if ([...dates.values()].includes('')) return members;
  return members.sort((a, b) => naturalOrder(dates.get(a) ?? '', dates.get(b) ?? ''));
}

function dateOf({ name, track }: Member): string {
  return dateInName.exec(name)?.slice(1).join('-') ?? track.tags.date ?? '';
}

/** Where numbers start again, as in 1 2 3 1 2 or in each file of a book, a new disc begins. */
export function numberRestarts(members: Member[]): void {
  if (!hasRivals(members) || !allSame(members, ({ track }) => track.tags.discNumber)) return;
  const inOrder = [...members].sort(byName);
  const runs = inOrder.every(({ track }) => track.part)
    ? [...groupBy(inOrder, ({ track }) => track.id.replace(/#\d+$/, '')).values()]
    : runsOf(inOrder);
  runs.forEach((run, index) => run.forEach((member) => amend(member, 'discNumber', index + 1)));
}

function runsOf(members: Member[]): Member[][] {
  const runs: Member[][] = [];
  let last = Infinity;
  for (const member of members) {
    const { trackNumber } = member.track.tags;
    if (trackNumber <= last) runs.push([]);
    runs.at(-1)?.push(member);
    last = trackNumber;
  }
  return runs.every(([first, second]) => first?.track.tags.trackNumber === 1 && second) ? runs : [];
}

/** Numbers the tracks that a player would otherwise put in another order. `members` are in order. */
export function numberTracks(members: Member[]): Member[] {
  if (members.every(({ track }) => track.tags.trackNumber) && !hasRivals(members)) return members;
  for (const disc of groupBy(members, ({ track }) => track.tags.discNumber || 1).values()) {
    // Some feeds and rippers give every file the same number.
    if (!allSame(disc, ({ track }) => track.tags.trackNumber)) fillGaps(disc);
    else if (disc.length > 1 && !isInTitleOrder(disc)) numberAll(disc);
  }
  return members.sort(byNumber);
}

/** Players fall back on the title, some letter by letter. Such an album needs no numbers. */
function isInTitleOrder(members: Member[]): boolean {
  const titles = members.map(({ track }) => fold(track.tags.title));
  return (
    !members.some(({ track }) => track.untitled) &&
    titles.every((title, index) => {
      const next = titles[index + 1];
      return next === undefined || (title <= next && naturalOrder(title, next) <= 0);
    })
  );
}

function numberInName({ name, track }: Member): string {
  return (!track.part && paddedNumber.exec(name)?.[0]) || '';
}

/** The numbers in names such as "07 Title" are used as they are, so that a gap moves no track. */
function numberAll(members: Member[]): void {
  const named = members.map((member) => Number(numberInName(member)));
  const areUsable =
    allSame(members, (member) => numberInName(member).length) &&
    named.every((number, index) => number > (named[index - 1] ?? 0));
  members.forEach((member, index) => {
    amend(member, 'trackNumber', (areUsable && named[index]) || index + 1);
  });
}

/** A track without a number takes the one in its name if that is free, or else goes last. */
function fillGaps(members: Member[]): void {
  const taken = new Set(members.map(({ track }) => track.tags.trackNumber));
  let last = [...taken].reduce((a, b) => Math.max(a, b));
  for (const member of members.filter(({ track }) => !track.tags.trackNumber)) {
    const named = Number(numberInName(member));
    const number = taken.has(named) ? last + 1 : named;
    amend(member, 'trackNumber', number);
    taken.add(number);
    last = Math.max(last, number);
  }
}
