import { useId, useState, type ReactNode } from 'react';
import type { Track } from '../../shared/model.ts';
import { countOf } from '../../shared/units.ts';
import { edit } from '../jobs/store.ts';
import { partLabels } from '../shell/parts.ts';
import type { TrackSource } from '../tracks/source.ts';
import { Cover } from '../ui/Cover.tsx';
import { closeDialog, Dialog, showDialog } from '../ui/Dialog.tsx';
import { Facts } from './Facts.tsx';
import { editsOf, fieldLabels, numberFields, sharedText } from './fields.ts';
import type { Field, Typed } from './fields.ts';
import './info.css';

interface Props {
  source: TrackSource;
  tracks: Track[];
}

const ratings = ['0', '1', '2', '3', '4', '5'].map((value) => ({
  value,
  label: '★'.repeat(Number(value)) || 'None',
}));

export function showInfo(source: TrackSource, tracks: Track[]): void {
  if (tracks.length > 0) showDialog(<InfoDialog source={source} tracks={[...new Set(tracks)]} />);
}

/** The tags of one track or many. All changes are saved as one step, which one undo takes back. */
function InfoDialog({ source, tracks }: Props): ReactNode {
  const { path, view } = source;
  const [typed, setTyped] = useState<Typed>({});
  const [first] = tracks;
  const isOne = tracks.length === 1;
  const canRetag = view !== undefined && source.isEditable();
  const categories = view?.model.capabilities.categories ?? [];

  function save(): void {
    const edits = editsOf(tracks, typed);
    closeDialog();
    if (view && edits.length > 0) edit(path, ...edits);
    else if (edits[0]?.kind === 'rate') source.edit(edits[0]);
  }

  const field = (name: Field, options?: Option[]): ReactNode => (
    <InfoField
      field={name}
      shared={sharedText(tracks, name)}
      typed={typed[name]}
      options={options}
      isFirst={name === (canRetag ? (isOne ? 'title' : 'artist') : 'rating')}
      readOnly={name === 'rating' ? !source.isEditable() : !canRetag}
      onChange={(text) => setTyped({ ...typed, [name]: text })}
    />
  );
  return (
    <Dialog
      title={isOne ? `Info on “${first?.title}”` : `Info on ${countOf(tracks.length, 'track')}`}
      wide
      action={source.isEditable() ? { label: 'Save', run: save } : undefined}
    >
      <div className="info-summary">
        <Cover source={path} track={first} name={first?.album || first?.title || ''} />
        <Facts source={source} tracks={tracks} />
      </div>
      <div className="info-fields">
        {field('title')}
        {field('artist')}
        {field('album')}
        {field('albumArtist')}
        {field('genre')}
        {field('year')}
        {field('trackNumber')}
        {field('discNumber')}
        {field('rating', ratings)}
        {categories.length > 1 &&
          field(
            'category',
            categories.map((value) => ({ value, label: partLabels[value].name })),
          )}
      </div>
      {!view && (
        <small>
          Cradle never changes the files of your library, so only the rating can be changed here.
        </small>
      )}
    </Dialog>
  );
}

interface Option {
  value: string;
  label: string;
}

interface FieldProps {
  field: Field;
  /** Absent while the tracks differ in it. */
  shared?: string;
  typed: Typed[Field];
  options?: Option[];
  isFirst: boolean;
  readOnly: boolean;
  onChange(text: string | null): void;
}

function InfoField(props: FieldProps): ReactNode {
  const { field, shared, typed, options, isFirst, readOnly, onChange } = props;
  const id = useId();
  const isMixed = shared === undefined;
  const isCleared = typed === null;
  const common = {
    id,
    className: 'input',
    value: typed ?? shared ?? '',
    'data-autofocus': isFirst || undefined,
    onChange: ({ target }: { target: { value: string } }) => onChange(target.value),
  };
  const digits = { inputMode: 'numeric', pattern: '\\d{0,4}', title: 'Up to four digits' } as const;
  return (
    <div className="field" data-field={field}>
      <label htmlFor={id}>{fieldLabels[field]}</label>
      {options ? (
        <select {...common} disabled={readOnly}>
          {isMixed && <option value="">Mixed</option>}
          {options.map(({ value, label }) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
      ) : (
        <input
          {...common}
          {...(numberFields.includes(field) && digits)}
          placeholder={isCleared ? 'Cleared' : isMixed ? 'Mixed' : undefined}
          maxLength={1000}
          readOnly={readOnly}
          onFocus={({ target }) => target.select()}
        />
      )}
      {isMixed && !options && !readOnly && field !== 'title' && (
        <button
          type="button"
          className="clear-all"
          aria-label={`${isCleared ? 'Keep' : 'Clear'} “${fieldLabels[field]}” in all tracks`}
          onClick={() => onChange(isCleared ? '' : null)}
        >
          {isCleared ? 'Keep' : 'Clear'}
        </button>
      )}
    </div>
  );
}
