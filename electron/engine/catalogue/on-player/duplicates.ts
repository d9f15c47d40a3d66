import { groupBy } from '../../../../shared/lists.ts';
import { fileTagsChecksum } from '../../audio/tag-checksums.ts';
import type { CatalogueTrack } from '../../types/catalogue.ts';
import type { Fingerprints } from './fingerprints.ts';

/** From the id of each file that repeats another's audio and tags, to the id of the first. */
export async function findDuplicates(
  sources: CatalogueTrack[],
  fingerprints: Fingerprints,
): Promise<Map<string, string>> {
  const duplicates = new Map<string, string>();
  const alike = [...groupBy(sources, ({ identity }) => identity).values()]
    .filter((group) => group.length > 1)
    .flatMap((group) => [...groupBy(group, ({ fileTags }) => fileTagsChecksum(fileTags)).values()])
    .filter((group) => group.length > 1);
  for (const group of alike) {
    const firstIds = new Map<string | undefined, string>();
    for (const source of group) {
      const fingerprint = await fingerprints.ofSource(source);
      const first = firstIds.get(fingerprint);
      if (first) duplicates.set(source.id, first);
      else firstIds.set(fingerprint, source.id);
    }
  }
  return duplicates;
}
