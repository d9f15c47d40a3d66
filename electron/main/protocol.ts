import { protocol } from 'electron';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pageOrigin } from '../../shared/ipc.ts';
import type { ShownTrack } from '../engine/service/track-audio.ts';
import type { AppState } from './app-state.ts';
import { rangeResponse } from './ranges.ts';
import { contentPolicy } from './security.ts';

const scheme = new URL(pageOrigin).protocol.slice(0, -1);

const pageFiles = new Map([
  ['/index.html', 'text/html'],
  ['/index.js', 'text/javascript'],
  ['/index.css', 'text/css'],
]);

/** The page does not ask again for a cover that it had this recently. */
const coverSeconds = 300;

/** Must run before the app is ready. */
export function declareScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme, privileges: { standard: true, secure: true, stream: true } },
  ]);
}

/** Serves the page's three files, and the audio and covers of known tracks. No URL becomes a path. */
export function serveScheme(state: AppState): void {
  protocol.handle(scheme, async (request) => {
    const { pathname } = new URL(request.url);
    if (pathname === '/media') return audioResponse(state, request).catch(notFound);
    if (pathname === '/cover') return coverResponse(state, request).catch(notFound);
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

function notFound(): Response {
  return new Response(null, { status: 404 });
}

function trackIn(state: AppState, { url }: Request): Promise<ShownTrack> {
  const { searchParams } = new URL(url);
  return state.shownTrack(searchParams.get('source') ?? '', searchParams.get('track') ?? '');
}

async function audioResponse(state: AppState, request: Request): Promise<Response> {
  const shown = await trackIn(state, request);
  return rangeResponse(
    (position, length) => state.engine('readAudio', { shown, position, length }),
    request.headers.get('range'),
  );
}

async function coverResponse(state: AppState, request: Request): Promise<Response> {
  const cover = await state.engine('coverOf', await trackIn(state, request));
  if (!cover) return notFound();
  const headers = { 'content-type': 'image/jpeg', 'cache-control': `max-age=${coverSeconds}` };
  return new Response(Buffer.from(cover), { headers });
}
