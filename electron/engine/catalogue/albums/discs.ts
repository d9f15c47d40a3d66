// Works out the discs of an album, so that no player shuffles them together.
import { groupBy } from '../../../../shared/lists.ts';
import { allSame, amend, hasRivals, type Member } from './member.ts';
import { byName, byNumber } from './order.ts';

const discAndTrack = /^(?:cd|dis[ck] ?)?(\d{1,2})[-._ ]?(\d\d)(?!\d)/i;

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
