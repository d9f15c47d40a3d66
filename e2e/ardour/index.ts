// npm run test:ardour. Ardour renders what the last build exports, and must agree with its mix.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { command } from '../../scripts/paths.ts';
import { channelsOfWav } from '../../shared/formats/pcm/testing/files.ts';
import { buildSession } from '../../shared/formats/protools/build/session.ts';
import type { Session } from '../../shared/formats/protools/session.ts';
import { audio, everything } from '../../shared/formats/protools/testing/everything.ts';

const limitDb = -50;
/** The difference is judged in stretches this long, so that a quiet track cannot hide in it. */
const windowFrames = 4800;

const version = [7, 8, 9].find(
  (number) => !spawnSync(`ardour${number}-export`, ['--version']).error,
);
assert(version, 'Ardour is not installed. On Debian: apt-get install ardour');
const root = mkdtempSync(join(tmpdir(), 'cradle-ardour-'));
const env = { ...process.env, HOME: root, XDG_CONFIG_HOME: root, XDG_CACHE_HOME: root };

function run(program: string, args: string[], status = 0) {
  const result = spawnSync(program, args, { cwd: root, env, encoding: 'utf8' });
  assert.equal(result.status, status, `${program}: ${result.stdout}${result.stderr}`);
  return result.stdout;
}

/** The largest difference of any stretch without a fade, in decibels below that stretch. */
function worstDifference(ours: Float32Array[], theirs: Float32Array[], { tracks }: Session) {
  const fades = tracks.flatMap((track) => track.fades);
  const differences: number[] = [];
  for (let start = 0; start < ours[0]!.length; start += windowFrames) {
    const end = Math.min(start + windowFrames, ours[0]!.length);
    if (fades.some((fade) => fade.start < end && fade.start + fade.length > start)) continue;
    let [level, error] = [1e-12, 0];
    ours.forEach((samples, side) => {
      for (let at = start; at < end; at++) {
        level += samples[at]! ** 2;
        error += (samples[at]! - theirs[side]![at]!) ** 2;
      }
    });
    if (level > 1e-12 || error > 0) differences.push(10 * Math.log10(error / level));
  }
  assert(differences.length > 50, 'The mix is all but silent.');
  return Math.max(...differences);
}

/** What Ardour itself makes of the tempo map, the markers and the notes. */
const questions = `
  local session = load_session('Song', 'Song')
  local map = Temporal.TempoMap.read()
  for _, sample in ipairs({48000, 144000, 272000, 368000}) do
    local at = Temporal.timepos_t(sample + 1)
    local bbt = map:bbt_at(at)
    print('fact', string.format('%d|%d at %.0f', bbt.bars, bbt.beats, map:quarters_per_minute_at(at)))
  end
  for place in session:locations():list():iter() do print('fact', place:name() .. ' ' .. place:start():samples()) end
  for region in session:route_by_name('Keys'):to_track():playlist():region_list():iter() do
    local notes = ARDOUR.LuaAPI.note_list(region:to_midiregion():model())
    print('fact', string.format('%d notes in %d+%d', notes:size(), region:position():samples(), region:length():samples()))
  end
  close_session()`;

try {
  mkdirSync(join(root, 'Audio Files'));
  for (const [name, bytes] of Object.entries(audio))
    writeFileSync(join(root, 'Audio Files', name), bytes);
  writeFileSync(join(root, 'Song.ptx'), buildSession(everything));
  const exporting = ['session', 'Song.ptx', '--json', '--mix', 'ours.wav', '--ardour', 'Song'];
  // One audio file is missing on purpose.
  const session: Session = JSON.parse(run(process.execPath, [command, ...exporting], 1));
  run(`ardour${version}-export`, ['-b', 'float', '-o', 'theirs.wav', 'Song', 'Song']);

  const [ours, theirs] = ['ours.wav', 'theirs.wav'].map((name) =>
    channelsOfWav(readFileSync(join(root, name))),
  );
  const worst = worstDifference(ours!, theirs!, session);
  console.log(`Ardour ${version} differs from the mix by at most ${worst.toFixed(1)} dB.`);
  assert(worst <= limitDb, `That is more than ${limitDb} dB.`);

  writeFileSync(join(root, 'questions.lua'), questions);
  const facts = run(`ardour${version}-lua`, ['questions.lua']).match(/(?<=^fact\s).*/gm);
  assert.deepEqual(facts, [
    ...['2|1 at 120', '3|1 at 90', '4|1 at 90', '5|1 at 90'],
    ...['session 0', 'Verse <1> & "2" 48000', 'Loop 96000'],
    '3 notes in 144000+128000',
  ]);
  console.log('It reads the same bars, tempos, markers and notes.');
} finally {
  rmSync(root, { recursive: true, force: true });
}
