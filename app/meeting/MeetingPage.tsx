import { CopyMinus, Equal, EqualApproximately, LifeBuoy, Star } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import type { ShownMeeting } from '../../shared/ipc.ts';
import { fractionOf } from '../../shared/job-words.ts';
import { bytesOf } from '../../shared/lists.ts';
import type { PlayerView, Track } from '../../shared/model.ts';
import type { RequestOf } from '../../shared/requests.ts';
import { countOf, formatBytes } from '../../shared/units.ts';
import { call } from '../bridge.ts';
import { submit, useJobs } from '../jobs/store.ts';
import { useLibrary } from '../library/store.ts';
import { exportTracks, runOnPlayer } from '../players/actions.tsx';
import { Picture } from '../players/Picture.tsx';
import { PlayerNotices } from '../players/PlayerNotices.tsx';
import type { ListedPlayer } from '../players/store.ts';
import { run } from '../shell/commands.tsx';
import { tracksWithIds } from '../tracks/groups.ts';
import { FaultText } from '../ui/FaultText.tsx';
import { Notice } from '../ui/Notice.tsx';
import { PageHeader } from '../ui/PageHeader.tsx';
import { Placeholder } from '../ui/Placeholder.tsx';
import { attempt } from '../ui/toasts.ts';
import { MeetingGroup, type GroupProps, type MeetingStep } from './MeetingGroup.tsx';
import { AwayNotices } from './notices.tsx';
import { useComparisons } from './store.ts';
import './meeting.css';

interface Props {
  player: ListedPlayer;
  view: PlayerView;
}

type Adoption = Pick<RequestOf<'adopt'>, 'tracks' | 'similar' | 'takesLists'>;
type Groups = Record<GroupProps['kind'], Track[]>;

/** What a player holds, held against the library. It changes nothing until a step is chosen. */
export function MeetingPage({ player, view }: Props): ReactNode {
  const meeting = useComparisons((all) => all[player.path]?.meeting);
  const { tracks } = view.contents;
  return (
    <>
      <PageHeader
        picture={<Picture model={player.model} />}
        title="Compare with library"
        facts={[player.name, countOf(tracks.length, 'track'), formatBytes(bytesOf(tracks))]}
      >
        {meeting && !view.readOnly && (
          <button className="button" onClick={() => runOnPlayer(player, 'sync')}>
            Choose Music
          </button>
        )}
      </PageHeader>
      <PlayerNotices player={player} view={view} />
      {meeting ? (
        <Result player={player} view={view} meeting={meeting} />
      ) : (
        <ComparisonPending player={player} view={view} />
      )}
    </>
  );
}

/** Says why there is no result yet, and what leads to one. */
export function ComparisonPending({ player, view }: Props): ReactNode {
  const { path, model } = player;
  const { stage, progress, fault } = useComparisons((all) => all[path]) ?? {};
  const library = useLibrary((state) => state.status);
  const isWaiting = useJobs(({ jobs }) => jobs.some((job) => job.player === path));
  const want = (isWanted: boolean): void => attempt(call('compare', { player: path, isWanted }));
  const page = (title: string, body: ReactNode, label?: string, act?: () => void): ReactNode => (
    <Placeholder picture={<Picture model={model} />} title={title}>
      {body}
      {label && (
        <div className="button-row">
          <button className={label === 'Cancel' ? 'button' : 'button primary'} onClick={act}>
            {label}
          </button>
        </div>
      )}
    </Placeholder>
  );

  if (library.folder === undefined) {
    const text = 'Show Cradle the folder that holds your music. It only ever reads that folder.';
    return page('Which tracks are only here?', <p>{text}</p>, 'Choose Your Library…', () =>
      run('choose-library'),
    );
  }
  const obstacle = view.damage ?? (library.isRead ? undefined : library.fault);
  if (obstacle) return page('They cannot be compared yet', <FaultText fault={obstacle} />);
  if (fault) {
    return page('The comparison failed', <FaultText fault={fault} />, 'Try Again', () =>
      want(true),
    );
  }
  if (stage === 'cancelled') {
    const text = 'Cradle remembers what it has read so far, and goes on from there.';
    return page('The comparison was cancelled', <p>{text}</p>, 'Compare', () => want(true));
  }
  const title = library.isRead ? 'Comparing with your library…' : 'Reading your library…';
  const now = library.isRead ? progress : library.progress;
  const step = now?.total
    ? `${now.done.toLocaleString('en')} of ${now.total.toLocaleString('en')} · ${now.item}`
    : '';
  const body = (
    <>
      <progress aria-label={title} value={fractionOf(now)} />
      <p className="truncate">
        {isWaiting ? 'It goes on when the job below has ended.' : step || '\u00a0'}
      </p>
      <p>Nothing on the player is changed.</p>
    </>
  );
  return page(title, body, 'Cancel', () => want(false));
}

function Result({ player: { path }, view, meeting }: Props & { meeting: ShownMeeting }): ReactNode {
  const library = useLibrary(({ status }) => status.folder) ?? '';
  const hasJob = useJobs(({ jobs }) => jobs.some((job) => job.player === path));
  const isCurrent = useComparisons((all) => all[path]?.stage === 'done');
  const { tracks } = view.contents;
  const groups = useMemo(() => groupsOf(meeting, tracks), [meeting, tracks]);
  const foreign = useMemo(() => new Set(meeting.foreign), [meeting]);

  const isBusy = hasJob || !isCurrent;
  const common = { player: path, isBusy };
  const ifWritable = (steps: MeetingStep[]): MeetingStep[] => (view.readOnly ? [] : steps);
  const appliesTo = ({ id }: Track): boolean => foreign.has(id);
  const adopt = (how: Adoption): void => submit(path, { kind: 'adopt', library, ...how });
  const { ratings, playlists } = meeting.toTake;
  const toTake = [
    ratings > 0 && `stars for ${countOf(ratings, 'track')}`,
    playlists > 0 && countOf(playlists, 'playlist'),
  ].filter(Boolean);
  return (
    <div className="meeting" aria-busy={isBusy}>
      <Summary groups={groups} total={tracks.length} />
      <AwayNotices player={path} />
      {toTake.length > 0 && (
        <Notice
          icon={Star}
          actions={
            <button
              className="button"
              aria-disabled={isBusy}
              onClick={() => isBusy || adopt({ tracks: [], takesLists: true })}
            >
              Take into Library
            </button>
          }
        >
          The player has {toTake.join(' and ')} that your library lacks.
        </Notice>
      )}
      <MeetingGroup
        {...common}
        kind="only-here"
        icon={LifeBuoy}
        title="Only on this player"
        text="Your library has no copy of these. Rescue them to your computer as ordinary files."
        tracks={groups['only-here']}
        steps={[{ label: 'Rescue to a Folder…', run: (ids) => attempt(exportTracks(path, ids)) }]}
      />
      <MeetingGroup
        {...common}
        kind="in-library"
        icon={Equal}
        title="Also in your library"
        text="Adopt them to let syncs manage them, so that you can swap them for other music. No file is rewritten, and your library gets their stars."
        tracks={groups['in-library']}
        steps={ifWritable([{ label: 'Adopt', appliesTo, run: (tracks) => adopt({ tracks }) }])}
        done="Nothing left to adopt"
      />
      <MeetingGroup
        {...common}
        kind="similar"
        icon={EqualApproximately}
        title="Similar to your library’s"
        text="The names and lengths agree but the files differ, as after a conversion. Adopt them as they are, or replace them with the library’s version."
        tracks={groups.similar}
        steps={ifWritable([
          { label: 'Adopt', appliesTo, run: (tracks) => adopt({ tracks, similar: 'adopt' }) },
          { label: 'Replace…', appliesTo, run: (tracks) => adopt({ tracks, similar: 'replace' }) },
        ])}
        done="Nothing left to adopt"
      />
      <MeetingGroup
        {...common}
        kind="twice"
        icon={CopyMinus}
        title="On the player twice"
        text="These are extra copies of other tracks on the player. The copy that stays gets their stars and their places in playlists."
        tracks={groups.twice}
        steps={ifWritable([
          {
            label: 'Remove Extra Copies…',
            run: (tracks) => submit(path, { kind: 'merge-duplicates', tracks }),
          },
        ])}
      />
    </div>
  );
}

/** An extra copy stands only among the extra copies, so that the groups add up to the player. */
function groupsOf(
  { onlyHere, inLibrary, similar, duplicates }: ShownMeeting,
  tracks: Track[],
): Groups {
  const extras = new Set(duplicates.flatMap((copies) => copies.slice(1)));
  const without = (ids: string[]): Track[] =>
    tracksWithIds(
      tracks,
      ids.filter((id) => !extras.has(id)),
    );
  return {
    'only-here': without(onlyHere),
    'in-library': without(inLibrary),
    similar: without(similar),
    twice: tracksWithIds(tracks, [...extras]),
  };
}

const legend: Record<keyof Groups, string> = {
  'only-here': 'only here',
  'in-library': 'also in your library',
  similar: 'similar',
  twice: 'extra',
};

function Summary({ groups, total }: { groups: Groups; total: number }): ReactNode {
  const present = (Object.entries(groups) as [keyof Groups, Track[]][]).filter(
    ([, { length }]) => length > 0,
  );
  const onlyHere = groups['only-here'].length;
  const lead =
    total === 0
      ? 'There is no music on this player yet.'
      : onlyHere === 0
        ? 'Your library has every track on this player, or one like it.'
        : `${onlyHere.toLocaleString('en')} of its ${countOf(total, 'track')} ${onlyHere === 1 ? 'is' : 'are'} not in your library.`;
  return (
    <div className="meeting-summary">
      <p role="status">{lead}</p>
      <div className="capacity-bar" aria-hidden>
        {present.map(([kind, { length }]) => (
          <span key={kind} data-group={kind} style={{ flexGrow: length }} />
        ))}
      </div>
      <p className="capacity-legend">
        {present.map(([kind, { length }]) => (
          <span key={kind}>
            <i data-group={kind} /> {length.toLocaleString('en')} {legend[kind]}
          </span>
        ))}
      </p>
    </div>
  );
}
