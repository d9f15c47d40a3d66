import * as layouts from '../layouts/audio.ts';
import type { ReadLimits } from '../limits.ts';
import type { AudioFile } from '../session.ts';
import type { SessionReader } from './session-reader.ts';

const maxFolderDepth = 64;

type Nodes = { parentNode: number; name: string }[];

function pathOf(nodes: Nodes, index: number, limits: ReadLimits): string {
  const names: string[] = [];
  const seen = new Set<unknown>();
  for (let node = nodes[index]; node && !seen.has(node); node = nodes[node.parentNode]) {
    limits.text.spend(node.name.length + 1);
    if (names.push(node.name) === maxFolderDepth) break;
    seen.add(node);
  }
  return names.reverse().join('/');
}

/** By id. Each is `unused` until the lanes say otherwise. */
export function readAudioFiles(reader: SessionReader): (AudioFile | undefined)[] {
  const tree = reader.find(reader.top(layouts.fileList), layouts.folderTree);
  const nodes = reader.read(layouts.folderTree, tree)?.nodes ?? [];
  return reader.entriesOf(layouts.fileList).blocks.map((block) => {
    const file = reader.read(layouts.file, block);
    const format = reader.read(layouts.fileFormat, file?.format);
    if (!file || !format) return undefined;
    const name = nodes[file.node]?.name;
    if (name === undefined) reader.warn('The name of an audio file is lost.');
    const path = pathOf(nodes, file.node, reader.limits);
    const { frames: length, sampleRate, channels, bitDepth, type } = format;
    const id = format.identity?.id;
    return {
      name: name ?? '',
      length,
      path,
      sampleRate,
      channels,
      bitDepth,
      type,
      id,
      use: 'unused',
    };
  });
}
