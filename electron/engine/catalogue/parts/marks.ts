import * as v from 'valibot';
import { tagsSchema } from '../../../../shared/tags.ts';

/** Where the tracks start in one audio file, and what is known of each. Plain JSON. */
export const marksSchema = v.object({
  kind: v.picklist(['cue', 'chapters']),
  starts: v.array(
    v.object({
      /** Absent where a cue sheet's time cannot be read. */
      seconds: v.optional(v.number()),
      /** Only the fields that are known. */
      tags: v.partial(tagsSchema),
    }),
  ),
  /** The path of a cue sheet that is surely meant for this file, and so is at fault if it does not fit. */
  sheet: v.optional(v.string()),
});

export type Marks = v.InferOutput<typeof marksSchema>;
export type Mark = Marks['starts'][number];
