import { describeFault, type Fault } from '../../../shared/errors.ts';
import { noPlayerAdvice } from '../../../shared/no-player-advice.ts';
import { takesCard } from '../../../shared/pair.ts';
import { findPlayer, identify, notAPlayer } from '../../engine/players/drivers.ts';
import { openVolume } from '../../engine/storage/disk.ts';
import { refuseIfLocked } from '../../engine/storage/lock.ts';
import { wholePlayer } from '../../engine/storage/paired-volume.ts';
import { readState } from '../../engine/storage/state.ts';
import { cardBeside } from '../../volumes/card.ts';
import { eject as ejectVolume } from '../../volumes/eject.ts';
import { listVolumes } from '../../volumes/list.ts';
import { refusalOf } from '../../volumes/refusal.ts';
import type { JobOptions } from '../job.ts';
import { printJson } from '../json.ts';
import { columns, print, say } from '../terminal.ts';

export async function devices({ json }: JobOptions): Promise<void> {
  const players = [];
  const refusals: Fault[] = [];
  for (const volume of await listVolumes()) {
    try {
      const own = await openVolume(volume.path);
      const { volume: files } = await wholePlayer(own);
      // A paired card is listed with its player.
      if (files.root !== own.root) continue;
      const { model } = (await findPlayer(files, (await readState(files)).state)) ?? {};
      if (!model) continue;
      const card = files.parts?.card?.root;
      const mayPair = !files.parts && takesCard(model);
      const unpairedCard = mayPair ? (await cardBeside(volume.path))?.path : undefined;
      players.push({ ...volume, model: model.id, name: model.name, card, unpairedCard });
    } catch (error) {
      // A disk that cannot be read is no player, and must not hide those that are.
      const refusal = refusalOf(error);
      if (refusal) refusals.push(refusal);
    }
  }
  if (json) printJson(players);
  else
    print(
      columns(
        players.map(({ path, model, name, card }) => [
          path,
          model,
          card ? `${name}, with the card ${card}` : name,
        ]),
      ),
    );
  for (const { path, unpairedCard } of json ? [] : players) {
    if (!unpairedCard) continue;
    say(
      `${path} has a card. To use the two as one player: cradle pair "${path}" "${unpairedCard}"`,
    );
  }
  // With a player in sight consent has been given, and what macOS still withholds is its own.
  const told = refusals.filter(({ code }) => players.length === 0 || code === 'unsupported');
  for (const refusal of told) say(describeFault(refusal));
  if (json || players.length > 0) return;
  say('No player is plugged in. If one is:');
  for (const { cause, remedy } of noPlayerAdvice(process.platform)) say(`- ${cause} ${remedy}`);
}

export async function eject(path: string, { json, dryRun }: JobOptions): Promise<void> {
  const { volume } = await wholePlayer(await openVolume(path));
  if (!(await identify(volume.root))) throw notAPlayer(volume);
  await refuseIfLocked(volume);
  const result = dryRun ? undefined : await ejectVolume(volume.root, volume.parts?.card?.root);
  if (json)
    printJson({ dryRun: Boolean(dryRun), path: volume.root, ejected: result === 'ejected' });
  else if (dryRun) print([`Dry run. ${path} would be ejected.`]);
  else if (result === 'ejected') print(['It is safe to unplug the player.']);
  else print([`${path} is a folder, not a volume, so there is nothing to eject.`]);
}
