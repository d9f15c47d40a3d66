/** In the decimal units that disks are sold in. */
export function formatBytes(bytes: number): string {
  const size = Math.abs(bytes);
  if (size < 1e3) return `${bytes} B`;
  if (size < 1e6) return `${Math.round(bytes / 1e3)} kB`;
  if (size < 1e9) return `${(bytes / 1e6).toFixed(size < 1e8 ? 1 : 0)} MB`;
  return `${(bytes / 1e9).toFixed(2)} GB`;
}

/** `3:07`, or `1:03:07` from an hour on. */
export function formatDuration(milliseconds: number): string {
  const seconds = Math.round(milliseconds / 1000);
  const twoDigits = (value: number): string => String(value).padStart(2, '0');
  const [hours, minutes] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60];
  const lead = hours > 0 ? `${hours}:${twoDigits(minutes)}` : String(minutes);
  return `${lead}:${twoDigits(seconds % 60)}`;
}

export function countOf(count: number, noun: string, plural = `${noun}s`): string {
  const digits = String(count).replace(/\B(?=(\d{3})+$)/g, ',');
  return `${digits} ${count === 1 ? noun : plural}`;
}
