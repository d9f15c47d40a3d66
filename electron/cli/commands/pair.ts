import { CradleError } from '../../../shared/errors.ts';
import type { VolumeName } from '../../../shared/pair.ts';
import { countOf } from '../../../shared/units.ts';
import { forgetCard, pairCard } from '../../engine/players/pair/pairing.ts';
import { cardBeside } from '../../volumes/card.ts';
import { runRequest, type JobOptions } from '../job.ts';
import { printJson } from '../json.ts';
import { withProgress } from '../progress.ts';
import { print } from '../terminal.ts';

interface PairOptions extends JobOptions {
  forget?: boolean;
}

export async function pair(
  player: string,
  given: string | undefined,
  { forget, json, dryRun }: PairOptions,
): Promise<void> {
  const done = forget
    ? await forgetCard(player, { dryRun })
    : await withProgress(async (task) =>
        pairCard(player, given ?? (await cardIn(player)), { dryRun }, task),
      );
  const tracks = countOf(done.tracks, 'track');
  if (json) printJson({ dryRun: Boolean(dryRun), paired: !forget, ...done });
  else if (dryRun)
    print([`Dry run. Would ${forget ? 'forget' : 'pair'} the card, which holds ${tracks}.`]);
  else if (forget && !done.card)
    print([
      `The card is out, and is no longer paired. Stars and list changes that were waiting for it are dropped.`,
    ]);
  else if (forget) print([`The card is a player of its own again, and keeps its ${tracks}.`]);
  else
    print([
      `${done.player} and the card ${done.card} are now one player. The card holds ${tracks}.`,
    ]);
}

export async function moveAcross(
  player: string,
  volume: VolumeName,
  tracks: string[],
  options: JobOptions,
): Promise<void> {
  await runRequest(player, { kind: 'move-across', tracks, volume }, options);
}

async function cardIn(player: string): Promise<string> {
  const card = await cardBeside(player);
  if (card) return card.path;
  throw new CradleError('not-found', 'The system shows no card in this player.', {
    path: player,
    remedy: 'Name the card as well: cradle pair PLAYER CARD',
  });
}
