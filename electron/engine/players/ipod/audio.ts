// What an iPod plays, and what its database has to say about a track's audio.

import type { AudioFormat } from '../../../../shared/audio-format.ts';
import { numberAt } from '../../../../shared/formats/ipod/chunks.ts';
import type { TrackChanges } from '../../../../shared/formats/ipod/tracks.ts';
import { frameHeaderAt } from '../../../../shared/formats/mpeg/header.ts';
import { readInfoFrame } from '../../../../shared/formats/mpeg/info-frame.ts';
import { baseName } from '../../../../shared/names.ts';
import { examineAudio } from '../../audio/examine.ts';
import { isAboutContent } from '../../audio/tags/write.ts';
import { chunksOf, withSource } from '../../storage/byte-source.ts';
import type { Volume } from '../../storage/volume.ts';
import { isPlainStereo, kindOf } from '../files/firmware.ts';
import type { Audio, NewTrack } from '../player.ts';
import type { IpodModel } from './models.ts';

const kinds: Record<string, { extension: string; type: string; name: string; codec: number }> = {
  'mp3 in mpeg': { extension: 'mp3', type: 'MP3 ', name: 'MPEG audio file', codec: 12 },
  'aac in mp4': { extension: 'm4a', type: 'M4A ', name: 'AAC audio file', codec: 51 },
  'alac in mp4': { extension: 'm4a', type: 'M4A ', name: 'Apple Lossless audio file', codec: 60 },
  'pcm in wav': { extension: 'wav', type: 'WAV ', name: 'WAV audio file', codec: 0 },
  'pcm in aiff': { extension: 'aif', type: 'AIFF', name: 'AIFF audio file', codec: 0 },
};
const mpeg2Codec = 22;

export function plays({ lacks = [] }: IpodModel, format: AudioFormat): boolean {
  if (!kinds[kindOf(format)] || !isPlainStereo(format)) return false;
  if (format.codec === 'pcm') return format.bitsPerSample === 16;
  return !lacks.includes(format.codec);
}

export function extensionFor({ format, category }: NewTrack): string {
  if ('extension' in format) return format.extension;
  const { extension = 'mp3' } = kinds[`${format.codec} in ${format.container}`] ?? {};
  // Older firmware has only such files in its Audiobooks menu.
  return extension === 'm4a' && category === 'audiobook' ? 'm4b' : extension;
}

/** To play without a gap, an iPod must know where an MP3's last eight frames begin. */
const lastFrames = 8;
/** Holds that many of the longest frames. */
const edgeBytes = 12_288;

/** The first and the last bytes of a track's audio. */
export class Edges {
  start = Buffer.alloc(0);
  end = Buffer.alloc(0);

  add(chunk: Uint8Array): void {
    const wanted = chunk.subarray(0, edgeBytes - this.start.length);
    if (wanted.length > 0) this.start = Buffer.concat([this.start, wanted]);
    this.end = Buffer.concat([this.end, chunk.subarray(-edgeBytes)]).subarray(-edgeBytes);
  }
}

type Described = Pick<Audio, 'format' | 'bytes' | 'frames' | 'durationMs' | 'infoFrame'>;

export function audioFieldsOf(audio: Described, edges: Edges): TrackChanges {
  const { format, durationMs } = audio;
  const { type = '    ', name = '', codec = 0 } = kinds[kindOf(format)] ?? {};
  const isMp3 = format.codec === 'mp3';
  const facts = {
    fileType: Buffer.from(type).readUInt32BE(),
    kind: name,
    codec: isMp3 && format.sampleRate < 32_000 ? mpeg2Codec : codec,
    isMp3: Number(isMp3),
    isVariableRate: Number(
      isMp3 &&
        /Xing|VBRI/.test(Buffer.from(audio.infoFrame ?? edges.start).toString('latin1', 0, 48)),
    ),
    compressionMark: format.codec === 'pcm' ? 0 : 0xffff,
    durationMs,
    bitrate: format.bitrate,
    sampleRate: format.sampleRate,
    sampleRateAsFloat: numberAt(new Uint8Array(Float32Array.of(format.sampleRate).buffer), 0),
  };
  const gaps = isMp3 ? mp3Gaps(audio, edges) : aacGaps(format);
  const isKnown = Number(gaps !== undefined);
  const none = { samplesBefore: 0, samples: 0, samplesAfter: 0, gaplessBytes: 0 };
  return { ...facts, ...none, ...gaps, hasEncodersGaps: isKnown, isGapless: isKnown };
}

function aacGaps({ samples, gaps }: AudioFormat): TrackChanges | undefined {
  return gaps && { samplesBefore: gaps.delay, samples, samplesAfter: gaps.padding };
}

function mp3Gaps({ infoFrame, frames, bytes }: Described, edges: Edges): TrackChanges | undefined {
  const first = infoFrame ?? edges.start;
  const [header, gaps] = [frameHeaderAt(first, 0), readInfoFrame(first)?.gaps];
  const lastBytes = gaps && bytesOfLastFrames(edges.end);
  if (!header || !gaps || !lastBytes) return undefined;
  // A file's own Info frame is counted among its frames, but holds no sound.
  const ownFrames = infoFrame ? 0 : 1;
  const coded = (frames - ownFrames) * header.samples;
  return {
    samplesBefore: gaps.delay,
    samples: coded - gaps.delay - gaps.padding,
    samplesAfter: gaps.padding,
    gaplessBytes: bytes - ownFrames * header.length - lastBytes,
  };
}

/** Frames can only be followed forwards, so it tries each start until one leads to the very end. */
function bytesOfLastFrames(end: Uint8Array): number | undefined {
  for (let first = 0; first < end.length; first++) {
    const starts: number[] = [];
    let at = first;
    for (let frame; (frame = frameHeaderAt(end, at))?.bitrate; at += frame.length) starts.push(at);
    const start = starts.at(-lastFrames);
    if (at === end.length && start !== undefined) return end.length - start;
  }
  return undefined;
}

/** For a file that this job did not write. Undefined if it holds nothing that `model` plays. */
export function readAudioFields(
  volume: Volume,
  path: string,
  model: IpodModel,
): Promise<TrackChanges | undefined> {
  return withSource(volume.open(path), async (file) => {
    const audio = await examineAudio(file, baseName(path));
    if (!plays(model, audio.format)) return undefined;
    const edges = new Edges();
    if (audio.frames > 0) for await (const chunk of chunksOf(file, audio.ranges)) edges.add(chunk);
    return audioFieldsOf(audio, edges);
  }).catch((error: unknown) => {
    if (isAboutContent(error)) return undefined;
    throw error;
  });
}
