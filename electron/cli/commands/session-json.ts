// What could drive a terminal, less the controls that JSON escapes by itself.
const unsafe = /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;

/** On one line unless `indent` is given: a session's JSON runs to megabytes. */
export function jsonText(value: unknown, indent?: number): string {
  const escape = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value, null, indent).replace(unsafe, escape);
}
