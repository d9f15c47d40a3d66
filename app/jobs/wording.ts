import { binDays } from '../../shared/bin.ts';
import type { Plan } from '../../shared/jobs.ts';
import { countOf, formatBytes } from '../../shared/units.ts';

interface Wording {
  title: string;
  text: string;
  /** Absent when there is nothing to agree to. */
  action?: string;
  destructive?: boolean;
}

/** How a plan is put to the user. */
export function wordingOf(plan: Plan, player: string): Wording {
  const { request, changes, findings } = plan;
  const tracks = countOf(changes.length, 'track');
  switch (request.kind) {
    case 'remove':
      return {
        title: `Delete ${request.list ? `“${request.list}” and ` : ''}${tracks} from ${player}?`,
        text: changes.some(({ onlyCopy, toBin }) => onlyCopy && !toBin)
          ? 'Undo cannot bring back what the bin has no room for.'
          : 'You can take this back with Undo.',
        action: 'Delete',
        destructive: true,
      };
    case 'merge-duplicates':
      if (changes.length === 0) {
        return { title: 'No extra copies', text: `No track is on ${player} twice.` };
      }
      return {
        title: `Remove ${countOf(changes.length, 'extra copy', 'extra copies')} from ${player}?`,
        text: 'The copy that stays gets the stars of the others, and their places in playlists.',
        action: 'Remove',
        destructive: true,
      };
    case 'adopt':
      return {
        title: `Replace ${tracks} with the library’s version?`,
        text: `Stars and places in playlists are kept. ${formatBytes(plan.freeBytesAfter)} will be free.`,
        action: changes.length > 0 ? 'Replace' : undefined,
      };
    case 'sync':
      if (plan.idle && plan.present.length === 0 && plan.skipped.length === 0) {
        return {
          title: 'Nothing to bring',
          text: 'Tick some music that is not on the player yet, or choose what to fill the player with.',
        };
      }
      if (plan.idle && plan.skipped.length === 0) {
        return { title: `${player} is up to date`, text: 'A sync would change nothing.' };
      }
      return {
        title: `Sync ${player}`,
        text: `${changes.length > 0 ? tracks : 'No track'} will change. ${formatBytes(plan.freeBytesAfter)} will be free.`,
        action: 'Sync',
        destructive: changes.some((change) => change.onlyCopy),
      };
    case 'repair':
      if (findings.length === 0) {
        return {
          title: 'No problems found',
          text: `Every track that ${player} lists is on its disk, and none is left out.`,
        };
      }
      return {
        title: `${countOf(findings.length, 'problem')} found on ${player}`,
        text: 'Nothing has been changed yet. A repair never deletes audio.',
        action: findings.some((finding) => finding.repair) ? 'Repair' : undefined,
      };
    case 'restore':
      return {
        title: `Restore this index on ${player}?`,
        text: 'Its lists, their order and the stars go back to how they were then. No audio is deleted.',
        action: 'Restore',
      };
    default:
      return {
        title: `Not everything fits on ${player}`,
        text: 'Nothing has been copied yet. To fit more, cancel and choose a lower bit rate in Player Settings.',
        action:
          changes.length > 0
            ? `Add the ${tracks} that fit${changes.length === 1 ? 's' : ''}`
            : undefined,
      };
  }
}

/** What the plan saves in the bin, as a sentence. Empty if it saves nothing. */
export function binNoteOf({ changes }: Plan): string {
  const count = changes.filter(({ toBin }) => toBin).length;
  if (count === 0) return '';
  const files = countOf(count, 'file');
  return `Cradle knows of no other copy of ${files}, which it keeps in its bin for ${binDays} days.`;
}
