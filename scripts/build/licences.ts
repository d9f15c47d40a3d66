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
  '@audio/decode-aac': 'FAAD2 (GPL-2.0), a port of Apple’s ALAC decoder (Apache-2.0)',
  '@audio/decode-flac': 'libFLAC (BSD-3-Clause), codec-parser (LGPL-3.0-or-later)',
  '@audio/decode-mp3': 'mpg123 (LGPL-2.1)',
  '@audio/decode-opus': 'libopus (BSD-3-Clause)',
  '@audio/decode-vorbis': 'libvorbis (BSD-3-Clause), codec-parser (LGPL-3.0-or-later)',
  '@audio/decode-wma': 'parts of FFmpeg (LGPL-2.1-or-later)',
  'wasm-media-encoders': 'LAME (LGPL-2.0-or-later)',
};

const preface = `Cradle's own source is under the MIT licence. This build also holds the packages below.
Among them is an AAC decoder under the GNU General Public License, so the build as a whole
is passed on under the GPL: whoever gives it to others must offer them its source as well.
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
