import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../paths.ts';
import type { Inputs } from './bundles.ts';

interface Bundled {
  name: string;
  version: string;
  license: string;
  texts: string[];
}

/** Shipped as they are, beside the bundles. */
const unbundled = ['drivelist', 'bindings', 'file-uri-to-path'];

/** Libraries compiled into a package, which its own licence field leaves out. */
const compiledIn: Record<string, string> = {
  '@ffmpeg/core':
    'FFmpeg 5.1.4 and x264, x265 (GPL-2.0-or-later); LAME, FriBidi (LGPL); libvpx, libtheora, ' +
    'libvorbis, libogg, libopus, libwebp (BSD-3-Clause); FreeType (GPL-2.0-or-later or FTL); ' +
    'HarfBuzz (MIT); libass (ISC); zimg (WTFPL); zlib (Zlib)',
  'wasm-media-encoders': 'LAME (LGPL-2.0-or-later)',
};

const preface = `Cradle's own source is under the MIT licence. This build also holds the packages below.
Among them is FFmpeg under the GNU General Public License, version 2 or later, so the build as
a whole is passed on under the GPL: whoever gives it to others must offer them its source as well.
FFmpeg's, with the scripts that built it, is at https://github.com/ffmpegwasm/ffmpeg.wasm.
The text of the GPL is in resources/licences/. Electron's and Chromium's licences come with
the desktop app, as LICENSE.electron.txt and LICENSES.chromium.html.`;

/** The list of every package that went into the bundles, followed by their licences in full. */
export function licencesOf(inputs: Inputs): string {
  const folders = new Set([
    ...inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
    ...unbundled.map((name) => `node_modules/${name}`),
  ]);
  const packages = [...folders].sort().flatMap((folder) => readPackage(join(root, folder)) ?? []);
  const texts = packages.map((bundled) => [headingOf(bundled), ...bundled.texts].join('\n\n'));
  const list = packages.map(headingOf).join('\n');
  return `${[`${preface}\n\n${list}`, ...texts].join(`\n\n${'='.repeat(80)}\n`)}\n`;
}

function headingOf({ name, version, license }: Bundled): string {
  const inside = compiledIn[name];
  return `${name} ${version}: ${license}${inside ? `; holds ${inside}` : ''}`;
}

/** Undefined for an optional package that is not installed. */
function readPackage(folder: string): Bundled | undefined {
  if (!existsSync(folder)) return undefined;
  const read = (name: string): string => readFileSync(join(folder, name), 'utf8').trim();
  const { name, version, license } = JSON.parse(read('package.json'));
  if (typeof license !== 'string') throw new Error(`${name} names no licence.`);
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  return { name, version, license, texts: files.map(read) };
}
