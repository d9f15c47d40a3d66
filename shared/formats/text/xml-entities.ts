const named = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));

/**
 * `text` with XML's escapes undone. What is no escape stays, as a bare "&" does. Some programs
 * escape an emoji as its two UTF-16 halves, which join up again here.
 */
export function unescapeXml(text: string): string {
  if (!text.includes('&')) return text;
  return text
    .replace(/&(?:#(\d{1,7}|x[\da-f]{1,6})|([a-z]{2,4}));/gi, (all, code?: string, name = '') => {
      if (!code) return named.get(name as string) ?? all;
      const point = Number(`0${code}`);
      return point <= 0x10ffff ? String.fromCodePoint(point) : all;
    })
    .replace(/\p{Cs}/gu, '\ufffd');
}
