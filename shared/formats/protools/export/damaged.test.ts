import { it } from 'vitest';
import { mutations } from '../../testing/mutate.ts';
import { buildSession } from '../build/session.ts';
import { decodeSession } from '../decode.ts';
import { mixerOf } from '../mix/mixer.ts';
import { everything } from '../testing/everything.ts';
import { encodeArdour } from './ardour/session.ts';
import { encodeDawProject } from './dawproject.ts';
import { MediaList } from './media.ts';
import { encodeRpp } from './rpp.ts';
import { encodeText } from './text.ts';

it('exports whatever can be read of a damaged session', () => {
  mutations([buildSession({ ...everything, masked: false })], (bytes) => {
    const session = decodeSession(bytes);
    const mixer = mixerOf(session);
    const media = new MediaList(session.audioFiles, () => true);
    encodeText(session);
    encodeRpp(session, mixer, String);
    encodeArdour('Song', session, mixer, media);
    encodeDawProject({
      session,
      mixer,
      version: '1',
      mediaOf: ({ sources }) => media.holding(sources),
      placeOf: ({ name }) => ({ path: name, external: false }),
    });
  });
});
