// The kinds of file that Cradle takes sound from, and how each begins.
import type { Container } from '../../../shared/audio-format.ts';

interface ContainerFacts {
  /** FFmpeg's name for it. Naming it keeps FFmpeg from taking a file for anything else. */
  demuxer: string;
  /** Each is an offset and the bytes there. Any one will do. */
  signatures: [number, string][];
  /** The type that has music-metadata read it. Without one, FFmpeg describes it. */
  mimeType?: string;
  /** How well FFmpeg knows where it is after a seek. Without this, it starts from the beginning. */
  seeks?: 'exactly' | 'roughly';
}

const at0 = (...texts: string[]): [number, string][] => texts.map((text) => [0, text]);
const at4 = (...texts: string[]): [number, string][] => texts.map((text) => [4, text]);
const at8 = (...texts: string[]): [number, string][] => texts.map((text) => [8, text]);

/** The first match counts. Those without a signature are told by their frames. */
export const containers: Record<Container, ContainerFacts> = {
  mpeg: { demuxer: 'mp3', signatures: [], mimeType: 'audio/mpeg' },
  adts: { demuxer: 'aac', signatures: [], mimeType: 'audio/aac', seeks: 'exactly' },
  loas: { demuxer: 'loas', signatures: [] },
  ac3: { demuxer: 'ac3', signatures: [] },
  'mpeg-ts': { demuxer: 'mpegts', signatures: [] },
  flac: { demuxer: 'flac', signatures: at0('fLaC'), mimeType: 'audio/flac', seeks: 'exactly' },
  ogg: { demuxer: 'ogg', signatures: at0('OggS'), mimeType: 'audio/ogg', seeks: 'exactly' },
  mp4: { demuxer: 'mp4', signatures: at4('ftyp', 'moov'), mimeType: 'audio/mp4', seeks: 'exactly' },
  rf64: { demuxer: 'wav', signatures: at0('RF64'), mimeType: 'audio/wav', seeks: 'exactly' },
  wav: { demuxer: 'wav', signatures: at8('WAVE'), mimeType: 'audio/wav', seeks: 'exactly' },
  aiff: {
    demuxer: 'aiff',
    signatures: at8('AIFF', 'AIFC'),
    mimeType: 'audio/aiff',
    seeks: 'exactly',
  },
  asf: { demuxer: 'asf', signatures: at0('0&\xb2u'), mimeType: 'audio/ms-wma', seeks: 'roughly' },
  ape: { demuxer: 'ape', signatures: at0('MAC '), mimeType: 'audio/ape', seeks: 'roughly' },
  wavpack: { demuxer: 'wv', signatures: at0('wvpk'), mimeType: 'audio/wavpack', seeks: 'exactly' },
  musepack7: { demuxer: 'mpc', signatures: at0('MP+'), mimeType: 'audio/musepack' },
  musepack8: { demuxer: 'mpc8', signatures: at0('MPCK'), mimeType: 'audio/musepack' },
  dsf: { demuxer: 'dsf', signatures: at0('DSD '), mimeType: 'audio/dsf', seeks: 'exactly' },
  dsdiff: { demuxer: 'iff', signatures: at0('FRM8'), mimeType: 'audio/dsd' },
  matroska: { demuxer: 'matroska', signatures: at0('\x1a\x45\xdf\xa3'), seeks: 'roughly' },
  tta: { demuxer: 'tta', signatures: at0('TTA1'), seeks: 'exactly' },
  tak: { demuxer: 'tak', signatures: at0('tBaK'), seeks: 'exactly' },
  caf: { demuxer: 'caf', signatures: at0('caff'), seeks: 'exactly' },
  au: { demuxer: 'au', signatures: at0('.snd'), seeks: 'exactly' },
  wave64: { demuxer: 'w64', signatures: at0('riff'), seeks: 'exactly' },
  shorten: { demuxer: 'shn', signatures: at0('ajkg') },
  dts: { demuxer: 'dts', signatures: at0('\x7f\xfe\x80\x01') },
  // Only ever found inside another file's samples.
  spdif: { demuxer: 'spdif', signatures: [] },
  truehd: { demuxer: 'truehd', signatures: at4('\xf8\x72\x6f\xba') },
  mlp: { demuxer: 'mlp', signatures: at4('\xf8\x72\x6f\xbb') },
  amr: { demuxer: 'amr', signatures: at0('#!AMR') },
  oma: { demuxer: 'oma', signatures: at0('ea3') },
  voc: { demuxer: 'voc', signatures: at0('Creative Voice File') },
  realmedia: { demuxer: 'rm', signatures: at0('.RMF', '.ra\xfd') },
  avi: { demuxer: 'avi', signatures: at8('AVI ') },
  flv: { demuxer: 'flv', signatures: at0('FLV\x01') },
  'mpeg-ps': { demuxer: 'mpeg', signatures: at0('\0\0\x01\xba') },
};
