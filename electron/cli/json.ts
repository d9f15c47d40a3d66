// What could drive a terminal, less the controls that JSON escapes by itself.
const unsafe = /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;

export function jsonText(value: unknown, indent?: number): string {
  return escaped(JSON.stringify(value, null, indent));
}

/** Indented only for a person: a full player's or a session's JSON runs to megabytes. */
export function printJson(value: object): void {
  const { stdout } = process;
  stdout.write(`${jsonText(value, stdout.isTTY ? 2 : undefined)}\n`);
}

function escaped(json: string): string {
  const codeOf = (character: string): string => character.charCodeAt(0).toString(16);
  return json.replace(unsafe, (character) => `\\u${codeOf(character).padStart(4, '0')}`);
}
