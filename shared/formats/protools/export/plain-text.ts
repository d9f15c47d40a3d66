/** Text from a session for a format of lines and tabs, where it must not start a new one. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ');
}

/** Without an exponent, and close enough to give the sample back from a time in seconds. */
export function decimal(value: number): string {
  return value
    .toFixed(12)
    .replace(/\.?0+$/, '')
    .replace(/^-0$/, '0');
}
