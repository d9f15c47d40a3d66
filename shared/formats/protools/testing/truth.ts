import type { Playlist, Session, SessionPart } from '../session.ts';

type Claims = [part: SessionPart[], claim: string][];

const text = JSON.stringify;

/** Everything that a session shows, as statements that are true or false by themselves. */
function claimsOf(session: Session): Claims {
  const claims: Claims = [];
  const say = (parts: SessionPart[], about: string, values: object) => {
    for (const [key, value] of Object.entries(values)) {
      if (value !== undefined && value !== '')
        claims.push([parts, `${about} ${key} ${text(value)}`]);
    }
  };
  const each = (parts: SessionPart[], about: string, items: unknown[]) =>
    items.forEach((item) => claims.push([parts, `${about} ${text(item)}`]));
  const sayPlaylist = (owners: string[], { clips, fades }: Pick<Playlist, 'clips' | 'fades'>) => {
    const parts: SessionPart[] = ['tracks', 'clips', 'track settings'];
    for (const owner of owners) {
      const channelOf = (channel: number) => (owner === 'somewhere' ? '' : channel);
      for (const { name, kind, channel, start, length, muted, offset, ...clip } of clips) {
        const about = `${owner} ${text([name, kind, channelOf(channel), start, length, muted, offset])}`;
        claims.push([parts, about]);
        say([...parts, 'audio files'], about, { file: clip.file });
        say([...parts, 'clip gain'], about, { gain: clip.gain, points: clip.gainEnvelope });
        say([...parts, 'notes'], about, { notes: clip.notes });
      }
      const plain = fades.map((fade) => ({ ...fade, channel: channelOf(fade.channel) }));
      each([...parts, 'fades'], owner, plain);
    }
  };
  for (const track of session.tracks) {
    const { name, kind, clips, fades, alternates, inserts, sends = [], parent, ...rest } = track;
    const parts: SessionPart[] = ['tracks', 'track settings', 'clips'];
    say(parts, name, {
      kind,
      ...rest,
      incomplete: undefined,
      in: session.tracks[parent ?? -1]?.name,
    });
    const known = inserts.filter((insert) => !insert.startsWith('Unknown'));
    each([...parts, 'plug-ins'], `${name} insert`, known);
    for (const send of sends) say(parts, `${name} send ${send.slot}`, send);
    sayPlaylist([name, 'somewhere'], { clips, fades });
    for (const other of alternates) sayPlaylist([`${name} ${other.name}`, 'somewhere'], other);
  }
  for (const playlist of session.unplaced ?? []) sayPlaylist(['somewhere'], playlist);
  const { sampleRate, timecode, tempos, meters, lost = [] } = session;
  if (!lost.includes('sample rate')) say(['sample rate'], 'session', { sampleRate });
  if (!lost.includes('tempo')) say(['tempo'], 'session', { tempos });
  if (!lost.includes('meter')) say(['meter'], 'session', { meters });
  say(['timecode'], 'session', { timecode });
  each(['keys'], 'key', session.keys);
  each(['markers'], 'marker', session.markers);
  each(['I/O paths'], 'path', session.ioPaths);
  each(['metadata'], 'metadata', session.metadata);
  for (const { id, length, ...file } of session.audioFiles)
    say(['audio files'], `file ${id} ${length}`, { ...file, use: undefined });
  for (const { name, offset, length } of session.regions)
    say(['clips', 'tempo'], 'clip', { [name]: [offset, length] });
  for (const { id, name } of session.plugIns) say(['plug-ins'], 'plug-in', { [id]: name });
  return claims;
}

/** Gives a check of a damaged copy: what it shows falsely, and what it lacks without saying so. */
export function judgeAgainst(whole: Session) {
  const truths = claimsOf(whole);
  const isTrue = new Set(truths.map(([, claim]) => claim));
  return (damaged: Session): string[] => {
    const shown = new Set(claimsOf(damaged).map(([, claim]) => claim));
    const lost = damaged.warnings.length > 0 ? (damaged.lost ?? []) : [];
    const unannounced = truths.filter(
      ([parts, claim]) => !shown.has(claim) && !parts.some((part) => lost.includes(part)),
    );
    return [
      ...[...shown].filter((claim) => !isTrue.has(claim)).map((claim) => `False: ${claim}`),
      ...unannounced.map(([, claim]) => `Not announced: ${claim}`),
    ].map((line) => line.slice(0, 200));
  };
}

/** The ways in which a disk or a crash damages `length` bytes of a file from `at`. */
export const damages: Record<string, (file: Uint8Array, at: number, length: number) => Uint8Array> =
  {
    zeroed: (file, at, length) => Uint8Array.from(file).fill(0, at, at + length),
    erased: (file, at, length) => Uint8Array.from(file).fill(0xff, at, at + length),
    overwritten(file, at, length) {
      const copy = Uint8Array.from(file);
      for (let index = at, state = at; index < at + length; index++)
        copy[index] = (state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0) >>> 24;
      return copy;
    },
    removed: (file, at, length) =>
      Buffer.concat([file.subarray(0, at), file.subarray(at + length)]),
    cut: (file, at) => file.subarray(0, at),
  };
