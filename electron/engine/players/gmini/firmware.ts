import { fileTypes, maxDepth } from '../../../../shared/formats/arclib/layout.ts';
import { isPlainStereo, kindOf, type Firmware } from '../files/firmware.ts';

const playable = ['mp3 in mpeg', 'mp2 in mpeg', 'pcm in wav', 'wma in asf'];

export const gminiFirmware: Firmware = {
  extensions: fileTypes,
  folders: { music: 'Music' },
  // Archos's own reader reduces paths to Latin-1, so the firmware may open no others.
  foreignCharacters: /[^\0-\xff]+/g,
  maxDepth,
  showsArt: false,
  plays: (format) => playable.includes(kindOf(format)) && isPlainStereo(format),
};
