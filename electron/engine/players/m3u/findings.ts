import type { Fault } from '../../../../shared/errors.ts';
import type { Finding } from '../../../../shared/jobs.ts';
import { cutText, extensionOf } from '../../../../shared/names.ts';
import type { Playlist } from './read-playlists.ts';
import type { PlaylistRules } from './rules.ts';

export function unreadableFinding({ path = '', message }: Fault): Finding {
  return { kind: 'dead-playlist-line', path, message };
}

/** Writing the playlist anew mends them all. */
export function playlistFindings({ path, lines, crlf }: Playlist, rules: PlaylistRules): Finding[] {
  const finding = (message: string, repair: string): Finding => ({
    kind: 'dead-playlist-line',
    path,
    message,
    repair,
  });
  const findings = lines
    .filter(({ dead }) => dead)
    .map(({ location }) =>
      finding(
        `It names ${cutText(location, 300)}, which is not on the player.`,
        'Take the line out.',
      ),
    );
  if (rules.lineEnd === '\r\n' && !crlf && lines.length > 0 && extensionOf(path) === 'm3u') {
    findings.push(
      finding(
        'Its lines lack the carriage returns that the player needs, so it shows as empty.',
        'Write it in the player’s form.',
      ),
    );
  }
  return findings;
}
