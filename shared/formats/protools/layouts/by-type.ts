import { trackKindNames } from '../words.ts';
import * as audio from './audio.ts';
import { flatLayout, layout, type Layout } from './layout.ts';
import * as mixer from './mixer.ts';
import * as music from './music.ts';
import * as settings from './settings.ts';
import * as tracks from './tracks.ts';

/** Content types whose purpose is known and whose fields are not. */
const meanings = {
  0x101a: 'Insert slots',
  0x101c: 'Channel strip',
  0x102f: 'Insert plug-in',
  0x1030: 'Insert',
  0x1037: 'Plug-in instance',
  0x200a: 'Track views',
  0x200b: 'Track display',
  0x2523: 'Clip group contents',
  0x2602: 'Route',
  0x2603: 'Routing',
  0x2613: 'Plug-in instance',
  0x2615: 'Insert plug-in',
  0x2616: 'Insert',
  0x271a: 'Marker ruler',
};

const { detailKinds, oldDetailKinds, detailTypes } = tracks;

const isLayout = (exported: object): exported is Layout => 'meaning' in exported;

const layouts: Layout[] = [
  ...detailTypes.map((type) => {
    const kind = detailKinds[type] ?? oldDetailKinds[type] ?? 'unknown';
    return layout(type, `${trackKindNames[kind]} track`, {});
  }),
  flatLayout(0x0002, 'Offset table', {}),
  ...Object.entries(meanings).map(([type, meaning]) => layout(Number(type), meaning, {})),
  ...[audio, mixer, music, settings, tracks].flatMap((group) =>
    Object.values<object>(group).filter(isLayout),
  ),
];

/** Every layout that the parser reads, and the rest that are known, by content type. */
export const layoutsByType: ReadonlyMap<number, Layout> = new Map(
  layouts.map((known) => [known.type, known]),
);
