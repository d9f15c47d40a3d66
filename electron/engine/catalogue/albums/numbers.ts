// Writes an album's order into its track numbers, changing as few as it can.
import { groupBy } from '../../../../shared/lists.ts';
import { fold, naturalOrder } from '../../../../shared/names.ts';
import { allSame, amend, hasRivals, type Member } from './member.ts';
import { byNumber } from './order.ts';

const paddedNumber = /^\d{2,3}(?!\d|[-.]\d)/;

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
