import { CradleError } from '../../../shared/errors.ts';
import type { RequestOf } from '../../../shared/requests.ts';
import type { PlayerFacts } from '../players/facts.ts';
import type { Draft } from '../types/job.ts';

export function planConfigure(
  facts: PlayerFacts,
  { bitrate, noSplit, level, model = facts.model.id }: RequestOf<'configure'>,
): Draft {
  const { id, name, alternatives } = facts.model;
  if (model !== id && !alternatives?.includes(model)) {
    throw new CradleError('exists', `It is another player already: ${name}.`, {
      path: facts.root,
    });
  }
  const settings = { ...facts.state?.settings };
  if (bitrate !== undefined) settings.bitrate = bitrate ?? undefined;
  if (noSplit !== undefined) settings.noSplit = noSplit || undefined;
  if (level !== undefined) settings.level = level;
  return { state: { remember: { model, settings } } };
}
