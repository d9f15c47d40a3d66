import { keyOf } from '../../../../shared/formats/esys/track-file.ts';
import type { Finding } from '../../../../shared/jobs.ts';
import type { PlayerContents, Track } from '../../../../shared/model.ts';
import { describeAudio } from '../../audio/describe.ts';
import { countFrames } from '../../audio/frames.ts';
import { promote, replaceFile, setAside, stage } from '../../storage/durable.ts';
import { chunksOf, withSource } from '../../storage/byte-source.ts';
import type { Volume } from '../../storage/volume.ts';
import type { Diagnosis, OpenContext } from '../player.ts';
import { readIndexFile, type EsysFolder } from './esys-folder.ts';
import { trackOfFile, unlistedIds, withRecovered } from './library.ts';
import { encodeTrackFile, keyInUse, openPayload, readTrackHeader } from './track-files.ts';

export async function diagnose(
  contents: PlayerContents,
  esys: EsysFolder,
  serial: number,
  context: OpenContext,
): Promise<Diagnosis> {
  const { volume } = context;
  const { live } = esys;
  const backup = await readIndexFile(volume, esys.backup.path);
  const findings: Finding[] = [];
  if (!live.index) {
    const repair = backup.index ? 'Restore it from its backup.' : 'Rebuild it from the tracks.';
    const message = live.fault?.message ?? 'The index is missing.';
    findings.push({ kind: 'damaged-index', path: live.path, message, repair });
  }
  if (backup.fault) {
    const repair = 'Replace it.';
    findings.push({
      kind: 'damaged-index',
      path: backup.path,
      message: backup.fault.message,
      repair,
    });
  }

  const missing = new Set<string>();
  const recovered: Track[] = [];
  const toRewrite: Track[] = [];
  const unlisted = new Set<Track>();
  for (const id of unlistedIds(contents, esys)) unlisted.add(await trackOfFile(id, esys, context));
  const tracks = [...contents.tracks, ...unlisted];
  for (const [done, track] of tracks.entries()) {
    const { path, title } = track;
    context.onProgress({ phase: 'reading', item: title, done, total: tracks.length });
    if (track.bytes === 0 && !unlisted.has(track)) {
      missing.add(track.id);
      const message = `The file of “${title}” is missing or empty.`;
      findings.push({ kind: 'entry-without-file', path, message, repair: 'Drop the entry.' });
      continue;
    }
    const flaw = await flawOf(track, serial, volume);
    if (flaw) findings.push(flaw);
    if (flaw?.repair) toRewrite.push(track);
    if (unlisted.has(track) && (!flaw || flaw.repair)) {
      recovered.push(await named(track, serial, volume));
      const repair = 'List it in the folder “Recovered”.';
      findings.push({ kind: 'file-without-entry', path, message: 'No entry lists it.', repair });
    }
  }

  return {
    findings,
    async repair() {
      if (backup.fault && backup.bytes) await setAside(volume, backup.path, backup.bytes);
      if (backup.fault && live.index && live.bytes)
        await replaceFile(volume, backup.path, live.bytes);
      else if (backup.fault) await volume.remove(backup.path);
      for (const track of toRewrite) track.durationMs = await rewriteFile(track, serial, volume);
      const kept = contents.tracks.filter(({ id }) => !missing.has(id));
      const folders = contents.folders.map((folder) => ({
        ...folder,
        tracks: folder.tracks.filter((id) => !missing.has(id)),
      }));
      return withRecovered({ tracks: kept, folders, playlists: [] }, recovered);
    },
  };
}

async function flawOf(track: Track, serial: number, volume: Volume): Promise<Finding | undefined> {
  const { path, bytes } = track;
  const expected = keyOf(Number(track.id), serial);
  const header = await readTrackHeader(volume, path);
  const key = await withSource(volume.open(path), (file) => keyInUse(file, expected));
  if (key === undefined) return { kind: 'cut-track', path, message: 'It holds no audio.' };
  if (!header || header.fileBytes > bytes) {
    const message = header
      ? `It has only ${bytes} of its ${header.fileBytes} bytes.`
      : 'Its header is damaged.';
    return { kind: 'cut-track', path, message, repair: 'Make the audio that is there play.' };
  }
  if (key === expected && header.serial === serial) return undefined;
  const message = 'It was scrambled for another id or another player.';
  return { kind: 'wrong-key', path, message, repair: 'Scramble it for this one.' };
}

/** A title survives only in Cradle's state, or in a tag that another program left in the file. */
async function named(track: Track, serial: number, volume: Volume): Promise<Track> {
  if (track.title) return track;
  const title = `Track ${track.id}`;
  const found = await withSource(
    openPayload(volume, track.path, keyOf(Number(track.id), serial)),
    (payload) => describeAudio(payload, title).catch(() => undefined),
  );
  return Object.assign(track, { title }, found?.tags);
}

/** Gives a file a true header and the right key, keeping all its audio. Returns its length. */
async function rewriteFile({ id, path }: Track, serial: number, volume: Volume): Promise<number> {
  const opening = openPayload(volume, path, keyOf(Number(id), serial));
  const { temporary, durationMs } = await withSource(opening, async (payload) => {
    const bytes = payload.size;
    const { frames = 0, durationMs = 0 } =
      (await countFrames(payload, { start: 0, end: bytes })) ?? {};
    const audio = { bytes, frames, durationMs, chunks: chunksOf(payload) };
    return {
      temporary: await stage(volume, encodeTrackFile(Number(id), serial, audio)),
      durationMs,
    };
  });
  await promote(volume, [{ temporary, path }]);
  return durationMs;
}
