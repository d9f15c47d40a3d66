import { isWholeLibrary } from '../../shared/choice.ts';
import type { Plan } from '../../shared/jobs.ts';
import { countOf, formatBytes } from '../../shared/units.ts';
import { ticksOf } from '../sync/ticks.ts';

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
        text: 'This cannot be undone.',
        action: 'Delete',
        destructive: true,
      };
    case 'sync':
      if (plan.idle && !isWholeLibrary(request) && !request.fill && ticksOf(request).length === 0) {
        return {
          title: 'Nothing is ticked',
          text: 'Tick some music, or choose what to fill the player with.',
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
