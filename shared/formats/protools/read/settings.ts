import { fileFormat, fileList } from '../layouts/audio.ts';
import * as layouts from '../layouts/settings.ts';
import type { Settings, Timecode } from '../session.ts';
import type { SessionReader } from './session-reader.ts';

const assumedRate = 48_000;

/** Read first: the platform decides how all other text is read. */
export function readProduct(
  reader: SessionReader,
): Pick<Settings, 'product' | 'version' | 'platform' | 'format'> {
  const found = reader.readTop(layouts.product);
  if (!found) reader.warn('The product and version are not known.');
  const { product = '', version = '', platform = '', format } = found ?? {};
  reader.cursor.platform = platform;
  return { product, version, platform, format };
}

export function readSettings(reader: SessionReader): Settings & { knowsRate: boolean } {
  const product = readProduct(reader);
  const audio = reader.readTop(layouts.audioFormat);
  const hasRate = audio !== undefined && isRate(audio.sampleRate);
  const sampleRate = hasRate ? audio.sampleRate : likelyRate(reader);
  if (!hasRate) reader.warn(`The sample rate is not known. Times assume ${sampleRate} Hz.`);
  const trueDepth = audio?.extension?.trueBitDepth ?? 0;
  const identity = reader.readTop(layouts.identity);
  return {
    ...product,
    savedPath: joinPath(identity) ?? '',
    backupOf: identity?.backupOf || undefined,
    sampleRate,
    knowsRate: hasRate,
    bitDepth: [16, 24, 32].includes(trueDepth) ? trueDepth : (audio?.bitDepth ?? 0),
    audioFileType: audio?.audioFileType,
    ioSettingsPath: joinPath(audio?.ioSettings),
    timecode: readTimecode(reader),
  };
}

const isRate = (rate: number): boolean => rate >= 1000 && rate <= 1e6;

/** A session's audio files mostly have its rate. */
function likelyRate(reader: SessionReader): number {
  const format = reader.read(fileFormat, reader.find(reader.top(fileList), fileFormat));
  return format && isRate(format.sampleRate) ? format.sampleRate : assumedRate;
}

function joinPath(place: { folder: string[]; fileName: string } | undefined): string | undefined {
  return place?.fileName ? [...place.folder, place.fileName].join('/') : undefined;
}

function readTimecode(reader: SessionReader): Timecode | undefined {
  const found = reader.readTop(layouts.timecode);
  if (!found?.frameRate) return undefined;
  const { frameRate: name, startFrame } = found;
  const base = Math.round(parseFloat(name));
  const rate = name.includes('.') ? (base * 1000) / 1001 : base;
  return { name, base, rate, drop: name.endsWith('drop'), startFrame };
}
