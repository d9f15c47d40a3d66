import {
  BookAudio,
  Disc3,
  FolderTree,
  Guitar,
  LibraryBig,
  LifeBuoy,
  Mic,
  MicVocal,
  Music,
  Podcast,
  type LucideIcon,
} from 'lucide-react';
import type { Category } from '../../shared/tags.ts';
import type { Grouping, Part } from './place.ts';

/** The parts that Cradle names itself: all but the lists. */
export type FixedPart = Exclude<Part, { kind: 'list' }>;

interface PartLabel {
  name: string;
  icon: LucideIcon;
}

export const partLabels: Record<'all' | 'only-here' | Grouping | Category, PartLabel> = {
  all: { name: 'All tracks', icon: LibraryBig },
  'only-here': { name: 'Only on this player', icon: LifeBuoy },
  genres: { name: 'Genres', icon: Guitar },
  artists: { name: 'Artists', icon: MicVocal },
  albums: { name: 'Albums', icon: Disc3 },
  folders: { name: 'Folders', icon: FolderTree },
  music: { name: 'Music', icon: Music },
  podcast: { name: 'Podcasts', icon: Podcast },
  audiobook: { name: 'Audiobooks', icon: BookAudio },
  recording: { name: 'Recordings', icon: Mic },
};

export function labelOf(part: FixedPart): PartLabel {
  return partLabels[part.kind === 'category' ? part.id : part.kind];
}
