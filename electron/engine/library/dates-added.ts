// When each track came into the library. It is kept by identity, and so outlasts moves and retags.
import * as v from 'valibot';
import { updateHomeFile, type HomeFile } from '../storage/home-file.ts';

interface Arrival {
  identity: string;
  modifiedAt: number;
  changedAt: number;
}

/** Far quicker than a schema for each of 50,000 items. */
function listOf<Name extends 'string' | 'number'>(
  type: Name,
): v.GenericSchema<(Name extends 'string' ? string : number)[]> {
  return v.custom((list) => Array.isArray(list) && list.every((item) => typeof item === type));
}

const datesSchema = v.object({ identities: listOf('string'), times: listOf('number') });

export const datesFile: HomeFile<v.InferOutput<typeof datesSchema>> = {
  name: 'library/added.json',
  kind: 'irreplaceable',
  holds: 'dates on which tracks were added',
  keepsBackups: true,
  version: 1,
  schema: datesSchema,
  empty: { identities: [], times: [] },
};

/**
 * The date of each of `arrivals`, which is stored if it is new. In a library that Cradle sees for
 * the first time, only a file's own date can tell. Later it is when the file appeared on the disk.
 */
export async function datesAdded(arrivals: Arrival[], isKnownLibrary: boolean): Promise<number[]> {
  const now = Date.now();
  let dates = arrivals.map(({ modifiedAt }) => Math.min(modifiedAt, now));
  const saving = updateHomeFile(datesFile, ({ identities, times }) => {
    const known = new Map(identities.map((identity, index) => [identity, times[index] ?? 0]));
    const isLater = isKnownLibrary || arrivals.some(({ identity }) => known.has(identity));
    dates = arrivals.map(({ identity, modifiedAt, changedAt }) => {
      const date = known.get(identity) ?? Math.min(isLater ? changedAt : modifiedAt, now);
      known.set(identity, date);
      return date;
    });
    return { identities: [...known.keys()], times: [...known.values()] };
  });
  // A home that cannot be written to keeps nobody from their music.
  await saving.catch(() => undefined);
  return dates;
}
