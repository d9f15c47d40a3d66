import * as v from 'valibot';

const ratedSlot = v.object({
  path: v.string(),
  slot: v.number(),
  stars: v.number(),
  /** The table's title, artist and album for the track. */
  text: v.optional(v.string()),
});

const schema = v.object({
  /** The slots that held stars when Cradle left, each with the folded path it then stood for. */
  rated: v.array(ratedSlot),
  /** Ratings taken from counted slots. They give way as soon as the true slots can be read. */
  guessed: v.array(ratedSlot),
});

export type RatedSlot = v.InferOutput<typeof ratedSlot>;
export type ClipState = v.InferOutput<typeof schema>;

/** Undefined when Cradle has not yet committed to this firmware. */
export function parseState(stored: unknown): ClipState | undefined {
  return v.is(schema, stored) ? stored : undefined;
}
