// Lyrics as players read them: plain lines, or LRC's `[mm:ss.xx]text`.

/** The most that a Walkman reads, and a hundred times a long song. */
export const maxLyricsBytes = 512_000;

export function hasTimes(lyrics: string): boolean {
  return /^\[\d{1,3}:\d\d(?:[.:]\d{1,3})?\]/m.test(lyrics);
}

/** In UTF-8. Without a byte-order mark, Rockbox would read it in its own code page. */
export function encodeLyrics(lyrics: string, { withMark }: { withMark: boolean }): Uint8Array {
  const lines = lyrics.trim().split(/\r\n?|\n/);
  return new TextEncoder().encode(`${withMark ? '\ufeff' : ''}${lines.join('\r\n')}\r\n`);
}
