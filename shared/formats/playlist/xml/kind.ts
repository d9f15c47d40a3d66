import { wideEncodingOf } from '../../text/lines.ts';

export type XmlKind = 'wpl' | 'xspf' | 'itunes';

/** Enough of a file's start to tell its kind. */
export const xmlHeadBytes = 16_384;

/** Undefined for anything else: music folders hold much XML that is no playlist. */
export function xmlKindOf(head: Uint8Array): XmlKind | undefined {
  const text = new TextDecoder(wideEncodingOf(head)).decode(head).trimStart();
  if (!text.startsWith('<')) return undefined;
  const markup = text.replace(/<!--.*?(-->|$)/gs, '');
  const root = /<(?:\w{1,20}:)?([a-z][\w.-]*)[\s/>]/i.exec(markup)?.[1]?.toLowerCase();
  if (root === 'smil' && /<\?[wz]pl\b|<media\b/i.test(markup)) return 'wpl';
  if (root === 'playlist' && /xspf\.org|trackList\b/i.test(markup)) return 'xspf';
  const isLibrary = /<key>(Tracks|Library Persistent ID|Music Folder)<\/key>/.test(markup);
  return root === 'plist' && isLibrary ? 'itunes' : undefined;
}

/** Whether a file of this name that is no playlist has lost its content, as after a crash. */
export function isRuinedLibrary(name: string, head: Uint8Array): boolean {
  const text = new TextDecoder(wideEncodingOf(head)).decode(head);
  if (/<key>Major Version<\/key>/.test(text))
    return head.length < xmlHeadBytes && !text.includes('</plist>');
  const isNamedSo = /^(itunes.*|(music )?library|.*mediathek|bibliothèque.*)\.xml$/i.test(
    name.normalize(),
  );
  return isNamedSo && !/<\/|\/>/.test(text);
}
