import { decodeNarrow } from '../binary/narrow-text.ts';

/** The model that `version.sdk` names, such as "Clip+". The file may hold stray bytes. */
export function productOf(bytes: Uint8Array): string | undefined {
  const text = decodeNarrow(bytes.filter((byte) => byte !== 0));
  return /Product[ \t]*:[ \t]*([ -~]+)/i.exec(text)?.[1]?.trim() || undefined;
}
