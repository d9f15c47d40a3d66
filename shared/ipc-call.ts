import * as v from 'valibot';

export interface Call<Entries extends v.ObjectEntries, Result> {
  schema: v.StrictObjectSchema<Entries, undefined>;
  /** Only its type exists. */
  result?: () => Result;
}

/** The type of a call's result. */
export type Given<Declared> = Declared extends { result?: () => infer Result } ? Result : never;

export function takes<Entries extends v.ObjectEntries>(
  entries: Entries,
): Call<Entries, void> & { gives<Result>(): Call<Entries, Result> } {
  const schema = v.strictObject(entries);
  return { schema, gives: () => ({ schema }) };
}

export const text = v.pipe(v.string(), v.nonEmpty(), v.maxLength(32_768));
