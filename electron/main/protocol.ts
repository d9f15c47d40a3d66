import { protocol } from 'electron';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pageOrigin } from '../../shared/ipc.ts';
import type { AppState } from './app-state.ts';
import { rangeResponse, type ReadRange } from './ranges.ts';
import { contentPolicy } from './security.ts';

const scheme = new URL(pageOrigin).protocol.slice(0, -1);

const pageFiles = new Map([
  ['/index.html', 'text/html'],
  ['/index.js', 'text/javascript'],
  ['/index.css', 'text/css'],
]);

/** Must run before the app is ready. */
export function declareScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme, privileges: { standard: true, secure: true, stream: true } },
  ]);
}

/** Serves the page's three files and the audio of known tracks. No URL becomes a path. */
export function serveScheme(state: AppState): void {
  const notFound = (): Response => new Response(null, { status: 404 });
  protocol.handle(scheme, async ({ url, headers }) => {
    const { pathname, searchParams } = new URL(url);
    if (pathname === '/media') {
      const read = readerOf(state, searchParams.get('source'), searchParams.get('track'));
      return read ? rangeResponse(read, headers.get('range')).catch(notFound) : notFound();
    }
    const type = pageFiles.get(pathname);
    if (!type) return notFound();
    return new Response(await readFile(join(__dirname, 'app', pathname)), {
      headers: {
        'content-type': `${type}; charset=utf-8`,
        'content-security-policy': contentPolicy,
        'x-content-type-options': 'nosniff',
      },
    });
  });
}

function readerOf(
  state: AppState,
  source: string | null,
  id: string | null,
): ReadRange | undefined {
  const { engine, library, players } = state;
  if (source === null || id === null) return undefined;
  const file = source === library.folder ? library.fileOf(id) : undefined;
  if (file) return (position, length) => engine('readFile', { file, position, length });
  const player = players.all.find(({ found }) => found.path === source);
  if (!player?.view?.library.tracks.some((track) => track.id === id)) return undefined;
  return (position, length) => engine('readTrack', { path: source, id, position, length });
}
