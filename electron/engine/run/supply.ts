import { toFault, type Fault } from '../../../shared/errors.ts';
import { refuseUnnoticedCode } from '../audio/bitstream.ts';
import { poolSize } from '../audio/convert/convert.ts';
import { pathOf } from '../audio/location.ts';
import { trackOpenerOf } from '../players/listen.ts';
import { openFile, streamOf, withSource } from '../storage/byte-source.ts';
import { GrowingBuffer } from '../storage/in-memory.ts';
import type { Chunks } from '../storage/volume.ts';
import type { CatalogueTrack } from '../types/catalogue.ts';
import type { Job, Transfer, Write } from '../types/job.ts';
import { checkReplacement, prepareConversion, prepareCopy, type PreparedAudio } from './audio.ts';
import { offerExtras, readWith } from './cover.ts';
import { Leveller } from './level.ts';
import { ScratchFolder } from './scratch-folder.ts';
import { refuseChanged, sourceFileOf, type SourceFile } from './source-files.ts';
import { inTurn } from './turns.ts';
import { WorkAhead } from './work-ahead.ts';

/** A write with the bytes of its file on the player, or with what keeps it from having any. */
export type Supplied = { write: Write } & ({ chunks: Chunks } | { fault: Fault });

/** The copy that is being written, and the two behind it. */
const copiesAhead = 3;
/** Converting goes on while copies are written, and fills the temporary folder up to this. */
const convertedBytesAhead = 200e6;

/** Hands out the writes in turn, reading and converting those ahead while one is written. */
export async function* supply(
  job: Job,
  onConverting: (title: string) => void,
  signal?: AbortSignal,
): AsyncGenerator<Supplied> {
  const {
    opened: { player, model },
    effects,
    sourcePlayer,
  } = job;
  const { writes } = effects;
  const ending = new AbortController();
  const end = (): void => ending.abort();
  signal?.addEventListener('abort', end);
  const scratch = new ScratchFolder();
  const openOnPlayer = sourcePlayer && trackOpenerOf(sourcePlayer.player);
  const files = new Map<Transfer, SourceFile>();
  const open = (source: CatalogueTrack): Promise<SourceFile> =>
    sourceFileOf(source, openOnPlayer, scratch, ending.signal);
  async function fileOf(write: Transfer): Promise<SourceFile> {
    const file = await open(write.source);
    files.set(write, file);
    const { format, durationMs } = write.source;
    await refuseUnnoticedCode(() => file.open(), format, durationMs / 1000);
    return file;
  }

  const transfers = writes.filter((write) => write.action !== 'rewrite');
  const leveller = new Leveller(open, !sourcePlayer, ending.signal);
  const buffers: GrowingBuffer[] = [];
  const copies = new WorkAhead(
    transfers.filter(({ bitrate }) => !bitrate),
    async (write, position): Promise<PreparedAudio | undefined> => {
      if (write.isVerbatim) return undefined;
      const buffer = (buffers[position % copiesAhead] ??= new GrowingBuffer(Uint8Array));
      const gains = await leveller.gainsOf(write);
      const file = await fileOf(write);
      const prepared = await prepareCopy(write, file, buffer, ending.signal, gains);
      await checkReplacement({ ...write, track: prepared.track }, file, scratch, ending.signal);
      return prepared;
    },
    { atOnce: copiesAhead, hasRoom: (waiting) => waiting.length < copiesAhead },
  );
  const conversions = new WorkAhead(
    transfers.filter(({ bitrate }) => bitrate),
    async (write) => {
      const gains = await leveller.gainsOf(write);
      const file = await fileOf(write);
      return prepareConversion(write, file, await scratch.newFile(), ending.signal, gains);
    },
    {
      atOnce: poolSize + 1,
      hasRoom: (waiting) =>
        waiting.length < poolSize ||
        waiting.reduce((sum, { track }) => sum + track.bytes, 0) < convertedBytesAhead,
    },
  );

  /** A file that goes back byte for byte needs no preparing. */
  async function supplied(write: Transfer, prepared?: PreparedAudio): Promise<Supplied> {
    const { source, extras = {} } = write;
    const { track } = prepared ?? write;
    const own = files.get(write);
    await offerExtras(job, { track, source, extras }, (wanted, use) =>
      own && wanted.id === source.id ? withSource(own.open(), use) : readWith(open)(wanted, use),
    );
    async function* chunks(): AsyncGenerator<Uint8Array> {
      yield* prepared
        ? player.encode(track, prepared.audio)
        : streamOf(() => openFile(source.location.path));
      refuseChanged(write.source);
    }
    return { write: { ...write, track }, chunks: chunks() };
  }

  const isConverting = (write: Write): boolean =>
    write.action !== 'rewrite' && conversions.isWorkingOn(write);
  function workAhead(): void {
    // Copies first: each can be written as soon as its loudness is known.
    copies.fill();
    conversions.fill();
  }

  try {
    workAhead();
    leveller.start(transfers);
    for (const write of inTurn(effects, model.capabilities, isConverting)) {
      if (write.action === 'rewrite') {
        yield { write, chunks: player.rewrite(write.from, write.track) };
        continue;
      }
      if (write.bitrate) onConverting(write.track.title);
      yield await (write.bitrate ? conversions : copies).take(write).then(
        (prepared) => supplied(write, prepared),
        (error: unknown) => ({
          write,
          fault: { ...toFault(error), path: pathOf(write.source.location) },
        }),
      );
      await files.get(write)?.release();
      files.delete(write);
      workAhead();
    }
  } finally {
    end();
    signal?.removeEventListener('abort', end);
    await Promise.all([copies.stop(), conversions.stop(), leveller.finish()]);
    for (const file of files.values()) await file.release();
    await scratch.remove();
  }
}
