import { AudioWaveform, Share } from 'lucide-react';
import { useEffect, useMemo, useState, type ReactNode } from 'react';
import { Tab, TabList, TabPanel, Tabs } from 'react-aria-components';
import { Clock } from '../../shared/formats/protools/clock.ts';
import type { OpenedSession } from '../../shared/formats/protools/opened.ts';
import { formatRate } from '../../shared/formats/protools/words.ts';
import { formatBytes } from '../../shared/units.ts';
import { showMenu } from '../ui/ContextMenu.tsx';
import { PageHeader, Tool } from '../ui/PageHeader.tsx';
import { IconTile } from '../ui/Tile.tsx';
import { useLoaded } from '../ui/use-loaded.ts';
import { BlockView } from './blocks/BlockView.tsx';
import { exportMenu } from './exports/menu.tsx';
import { MissingNotice } from './MissingNotice.tsx';
import { Overview } from './Overview.tsx';
import { pageNames, type Page } from './pages.ts';
import { Playback } from './playback/playback.ts';
import { Transport } from './playback/Transport.tsx';
import { useSpaceKey } from './playback/use-space-key.ts';
import './session.css';
import { withholdScales } from './store.ts';
import { ClipTable } from './tables/ClipTable.tsx';
import { FileTable } from './tables/FileTable.tsx';
import { IoTable, PlugInTable } from './tables/MixerTables.tsx';
import { MarkerTable, TempoTable } from './tables/RulerTables.tsx';
import { TrackTable } from './tables/TrackTable.tsx';
import type { TimelineTarget } from './timeline/rows.ts';
import { Timeline } from './timeline/Timeline.tsx';
import { useAudioSearch } from './use-audio-search.ts';
import { DamageNotice, findRecovery } from './versions/DamageNotice.tsx';
import { useMarks, type Marks } from './versions/store.ts';
import { VersionsPage } from './versions/VersionsPage.tsx';

interface Props {
  path: string;
  opened: OpenedSession;
}

export function SessionView({ path, opened }: Props): ReactNode {
  const { session, locate, forgetFolders, checkAudio } = useAudioSearch(path, opened);
  const [playback] = useState(() => new Playback(path, opened));
  useEffect(() => () => playback.stop(), [playback]);
  useSpaceKey(playback);
  // A page stays mounted once seen, so that it keeps its zoom, search and place.
  const [seen, setSeen] = useState<Page[]>(['overview']);
  const [target, setTarget] = useState<TimelineTarget>();
  const clock = useMemo(() => new Clock(session), [session]);
  useEffect(() => withholdScales(clock.lostScales), [clock]);
  const go = (page: Page): void => setSeen([page, ...seen.filter((other) => other !== page)]);
  const reveal = (wanted: TimelineTarget): void => {
    setTarget(wanted);
    go('timeline');
  };
  const marks = useMarks((state) => (state.marks?.after === path ? state.marks : undefined));
  const [followed, setFollowed] = useState<Marks>();
  if (marks && marks !== followed) {
    setFollowed(marks);
    const { track, at, was } = marks.first ?? {};
    const playlist = session.tracks.find(({ name }) => name === track);
    reveal({ playlist, position: (at ?? was)?.start });
  }
  const shared = { session, clock, playback, reveal };
  const pages: Record<Page, ReactNode> = {
    overview: <Overview session={session} go={go} />,
    timeline: <Timeline {...{ path, session, clock, playback, target, marks }} />,
    tracks: <TrackTable {...shared} />,
    clips: <ClipTable {...shared} />,
    markers: <MarkerTable {...shared} />,
    tempo: <TempoTable {...shared} />,
    plugIns: <PlugInTable {...shared} />,
    files: <FileTable {...shared} locate={locate} forgetFolders={forgetFolders} />,
    versions: <VersionsPage path={path} />,
    io: <IoTable {...shared} />,
    blocks: <BlockView path={path} />,
  };
  const { name, product, version, sampleRate, size, warnings } = session;

  return (
    <Tabs className="session" selectedKey={seen[0]} onSelectionChange={(page) => go(page as Page)}>
      <PageHeader
        picture={<IconTile icon={AudioWaveform} />}
        title={name}
        tooltip={path}
        facts={[
          session.backupOf && `Backup of ${session.backupOf}`,
          `${product} ${version}`.trim(),
          !session.lost?.includes('sample rate') && formatRate(sampleRate),
          formatBytes(size),
        ]}
      >
        <Transport playback={playback} clock={clock} />
        <Tool
          icon={Share}
          label="Export"
          aria-haspopup="menu"
          onClick={(event) =>
            showMenu('Export', exportMenu(path, playback, checkAudio), event.currentTarget)
          }
        />
      </PageHeader>
      {warnings.length > 0 && <Damage path={path} />}
      <MissingNotice session={session} locate={locate} />
      <TabList className="session-tabs" aria-label="Session views">
        {Object.entries(pageNames).map(([page, label]) => (
          <Tab key={page} id={page}>
            {label}
          </Tab>
        ))}
      </TabList>
      <div className="session-pages">
        {(Object.keys(pages) as Page[]).map((page) => (
          <TabPanel
            key={page}
            id={page}
            className="session-page"
            shouldForceMount={seen.includes(page)}
          >
            {pages[page]}
          </TabPanel>
        ))}
      </div>
    </Tabs>
  );
}

function Damage({ path }: { path: string }): ReactNode {
  const { value } = useLoaded(path, findRecovery);
  return (
    <DamageNotice recovery={value}>
      This session is damaged, and the overview says what is missing.
    </DamageNotice>
  );
}
