import type { RequestOf } from '../../../../shared/requests.ts';
import type { OpenPlayer } from '../../players/open.ts';
import { refuseOtherFamily } from '../../players/set-up.ts';
import type { Steps } from '../job.ts';

export function planConfigure(
  opened: OpenPlayer,
  { bitrate, model = opened.model.id }: RequestOf<'configure'>,
): Partial<Steps> {
  refuseOtherFamily(opened.model.id, model, opened.volume.root);
  const settings = { ...opened.stored.state?.settings };
  if (bitrate !== undefined) settings.bitrate = bitrate ?? undefined;
  return { remember: { model, settings } };
}
