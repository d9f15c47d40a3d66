import { useMemo, useState, type ReactNode } from 'react';
import type { SoughtFile } from '../../../shared/formats/protools/opened.ts';
import type { FileUse } from '../../../shared/formats/protools/session.ts';
import {
  channelsName,
  describeFinding,
  formatLength,
  formatRate,
} from '../../../shared/formats/protools/words.ts';
import { folderOf } from '../../../shared/names.ts';
import type { TableProps } from '../pages.ts';
import { fileAudition } from '../playback/auditions.ts';
import { minor, numberColumn, textColumn, type Column } from './columns.ts';
import { Table } from './Table.tsx';

const uses: Record<FileUse, string> = {
  timeline: 'On the timeline',
  'alternate playlist': 'Other playlist',
  'clip group': 'In a clip group',
  fade: 'Rendered fade',
  unused: 'Unused',
  unknown: 'Not known',
};

const filters = {
  'All files': () => true,
  Missing: (file) => file.missing,
  'Damaged or changed': (file) => file.flaw !== undefined,
  Unused: (file) => file.use === 'unused',
} satisfies Record<string, (file: SoughtFile) => boolean>;

const columns: Column<SoughtFile>[] = [
  textColumn('Name', [150, 3], (file) => file.name),
  {
    ...textColumn<SoughtFile>('On disk', [182, 0], describeFinding),
    cell: (file) => (
      <span className={file.missing || file.flaw ? 'caution' : undefined}>
        {describeFinding(file)}
      </span>
    ),
  },
  textColumn('Use', [128, 0], (file) => uses[file.use]),
  numberColumn(
    'Length',
    76,
    ({ length, sampleRate }) => (sampleRate > 0 ? (length * 1000) / sampleRate : undefined),
    (milliseconds) => formatLength(milliseconds, 1000),
  ),
  minor(
    textColumn(
      'Format',
      [180, 0],
      (file) =>
        `${channelsName(file.channels)}, ${formatRate(file.sampleRate)}, ${file.bitDepth}-bit`,
    ),
  ),
  // The end of a path tells more than its start, and is what a narrow column would cut off.
  {
    ...textColumn<SoughtFile>('Is at', [150, 3], (file) => file.foundAt),
    cell: ({ foundAt }) =>
      foundAt ? (
        <span className="session-path-end" title={foundAt}>
          <bdi>{foundAt}</bdi>
        </span>
      ) : (
        ''
      ),
  },
  minor(textColumn('Another recording of its name', [150, 3], (file) => file.namesake)),
  minor(textColumn('Was in', [150, 3], (file) => folderOf(file.path))),
];

interface Props extends TableProps {
  locate(): void;
  forgetFolders(): void;
}

export function FileTable({ session, playback, locate, forgetFolders }: Props): ReactNode {
  const { audioFiles, audioFolders, searchNotes } = session;
  const [filter, setFilter] = useState<keyof typeof filters>('All files');
  const rows = useMemo(() => audioFiles.filter(filters[filter]), [audioFiles, filter]);
  return (
    <>
      <Table
        noun="audio file"
        rows={rows}
        columns={columns}
        listenTo={(file) => playback.auditionOf(fileAudition(session, audioFiles.indexOf(file)))}
      >
        <button type="button" className="button" onClick={locate}>
          Locate…
        </button>
        <select
          className="input"
          aria-label="Show"
          value={filter}
          onChange={(event) => setFilter(event.target.value as typeof filter)}
        >
          {Object.entries(filters).map(([name, test]) => (
            <option key={name} value={name}>
              {name} ({audioFiles.filter(test).length})
            </option>
          ))}
        </select>
      </Table>
      {audioFolders.length + searchNotes.length > 0 && (
        <div className="session-toolbar session-folders">
          <span className="count truncate" title={[...audioFolders, ...searchNotes].join('\n')}>
            {audioFolders.length > 0 && `Also searched: ${audioFolders.join(', ')}. `}
            {searchNotes.join(' ')}
          </span>
          <button
            type="button"
            className="button quiet"
            disabled={audioFolders.length === 0}
            onClick={forgetFolders}
          >
            Forget
          </button>
        </div>
      )}
    </>
  );
}
