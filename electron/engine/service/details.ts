import { baseName } from '../../../shared/names.ts';
import type { TrackDetails } from '../../../shared/ipc.ts';
import { describeAudio } from '../audio/describe.ts';
import { nameOfFormat } from '../audio/format.ts';
import { withSource } from '../storage/byte-source.ts';
import { libraryTrack, openAudioOf, type ShownTrack } from './track-audio.ts';

/** What Get Info shows beyond the fields that the page holds for every track. */
export async function detailsOf(shown: ShownTrack): Promise<TrackDetails> {
  const details = await read(shown);
  // The engine's name for MP3 has figures in it, which the page adds for every format.
  const formatName = details.format.codec === 'mp3' ? 'MP3' : nameOfFormat(details.format);
  return { ...details, formatName };
}

async function read(shown: ShownTrack): Promise<Omit<TrackDetails, 'formatName'>> {
  if ('id' in shown) {
    const { format, tags, location } = libraryTrack(shown.id).track;
    return { format, tags, file: location.path };
  }
  const { format, tags } = await withSource(openAudioOf(shown), (source) =>
    describeAudio(source, baseName(shown.track.path)),
  );
  return { format, tags: { ...tags, ...shown.track } };
}
