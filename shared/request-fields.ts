// The values that requests are made of.

import * as v from 'valibot';

export const text = v.pipe(v.string(), v.maxLength(32_768));
export const name = v.pipe(text, v.nonEmpty());
export const names = v.pipe(v.array(name), v.maxLength(1_000_000));
export const position = v.pipe(v.number(), v.integer(), v.minValue(0));
export const tagNumber = v.pipe(position, v.maxValue(9999));
export const stars = v.pipe(position, v.maxValue(5));
