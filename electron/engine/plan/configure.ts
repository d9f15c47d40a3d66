import { CradleError } from '../../../shared/errors.ts';
import type { RequestOf } from '../../../shared/requests.ts';
import type { OpenPlayer } from '../players/open.ts';
import type { Steps } from '../types/job.ts';

export function planConfigure(
  opened: OpenPlayer,
  { bitrate, noSplit, level, model = opened.model.id }: RequestOf<'configure'>,
): Partial<Steps> {
  const { id, name, alternatives } = opened.model;
  if (model !== id && !alternatives?.includes(model)) {
    throw new CradleError('exists', `It is another player already: ${name}.`, {
      path: opened.volume.root,
    });
  }
  const settings = { ...opened.stored.state?.settings };
  if (bitrate !== undefined) settings.bitrate = bitrate ?? undefined;
  if (noSplit !== undefined) settings.noSplit = noSplit || undefined;
  if (level !== undefined) settings.level = level;
  return { remember: { model, settings } };
}
