// Playlists as their programs write them. Nothing is escaped.

const declaration = '<?xml version="1.0" encoding="UTF-8"?>\n';

export function wpl(paths: string[]) {
  const media = paths.map((path) => `<media src="${path}"/>\n`).join('');
  return `<?wpl version="1.0"?>\n<smil><head><title>List</title></head><body><seq>\n${media}</seq></body></smil>`;
}

export function xspf(uris: string[]) {
  const tracks = uris.map((uri) => `<track><location>${uri}</location></track>\n`).join('');
  return `${declaration}<playlist version="1" xmlns="http://xspf.org/ns/0/"><trackList>\n${tracks}</trackList></playlist>`;
}

type Fields = Record<string, string | number | boolean | number[]>;

/** Tracks are numbered from 1, and a playlist's `items` are their numbers. */
export function itunesLibrary(tracks: Fields[], playlists: Fields[]) {
  const valueOf = (value: Fields[string]): string => {
    if (typeof value === 'boolean') return `<${value}/>`;
    if (typeof value === 'number') return `<integer>${value}</integer>`;
    if (typeof value === 'string') return `<string>${value}</string>`;
    return `<array>${value.map((id) => dict({ 'Track ID': id })).join('')}</array>`;
  };
  const dict = (fields: Fields) =>
    `<dict>${Object.entries(fields)
      .map(
        ([key, value]) =>
          `<key>${key === 'items' ? 'Playlist Items' : key}</key>${valueOf(value)}\n`,
      )
      .join('')}</dict>`;
  const numbered = tracks.map(
    (track, index) => `<key>${index + 1}</key>${dict({ 'Track ID': index + 1, ...track })}`,
  );
  return `${declaration}<!DOCTYPE plist PUBLIC "-//Apple//DTD PLIST 1.0//EN" "PropertyList-1.0.dtd">
<plist version="1.0"><dict><key>Major Version</key><integer>1</integer>
<key>Tracks</key><dict>${numbered.join('')}</dict>
<key>Playlists</key><array>${playlists.map(dict).join('')}</array></dict></plist>`;
}
