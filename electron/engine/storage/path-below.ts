/**
 * The way from `folder` down to `path`, with `/`, or undefined if it does not lie below. Both may
 * have been stored on another system, so this goes by their spelling alone.
 */
export function pathBelow(folder: string, path: string): string | undefined {
  const separator = folder.startsWith('/') ? '/' : '\\';
  const prefix = folder.endsWith(separator) ? folder : folder + separator;
  return path.startsWith(prefix) ? path.slice(prefix.length).replaceAll(separator, '/') : undefined;
}
