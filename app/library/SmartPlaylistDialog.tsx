import { Plus } from 'lucide-react';
import { useDeferredValue, useMemo, useState, type ReactNode } from 'react';
import type { LibraryPlaylist } from '../../shared/music-library.ts';
import type { Limit, Rule, SmartRules } from '../../shared/smart-playlist.ts';
import { summaryOf } from '../tracks/summary.ts';
import { closeDialog, Dialog } from '../ui/Dialog.tsx';
import { NumberInput, Select } from '../ui/inputs.tsx';
import { tracksByRules } from './predict-edit.ts';
import { RuleRow } from './RuleRow.tsx';
import { useLibrary } from './store.ts';
import './smart-playlist.css';

interface Props {
  /** Absent for a new one. */
  list?: LibraryPlaylist;
  /** Says what is wrong with a name, if anything. */
  check(name: string): string | undefined;
  onSave(name: string, smart: SmartRules): void;
}

const firstRule: Rule = { field: 'rating', test: 'at-least', number: 4 };
const furtherRule: Rule = { field: 'artist', test: 'contains', text: '' };
const firstLimit: Limit = { amount: 25, unit: 'tracks', by: 'rating' };
const maxRules = 20;

const unitNames: Record<Limit['unit'], string> = {
  tracks: 'tracks',
  minutes: 'minutes',
  megabytes: 'MB',
};
const orderNames: Record<Limit['by'], string> = {
  rating: 'the best rated',
  newest: 'the newest',
  'most-played': 'the most played',
  'least-played': 'the least played',
  'last-played': 'the most recently played',
  'longest-unplayed': 'the longest unplayed',
  random: 'picked at random',
};

export function SmartPlaylistDialog({ list, check, onSave }: Props): ReactNode {
  const library = useLibrary((state) => state.library);
  const [text, setText] = useState(list?.name ?? '');
  const [smart, setSmart] = useState<SmartRules>(
    list?.smart ?? { match: 'all', rules: [firstRule] },
  );
  const counted = useDeferredValue(smart);
  const summary = useMemo(
    () => summaryOf(library ? tracksByRules(library, counted) : []).join(' · '),
    [library, counted],
  );
  const { match, rules, limit } = smart;
  const name = text.trim();
  const problem = check(name);
  const change = (fields: Partial<SmartRules>): void => setSmart({ ...smart, ...fields });
  const shownLimit = limit ?? firstLimit;
  const changeLimit = (fields: Partial<Limit>): void =>
    change({ limit: { ...shownLimit, ...fields } });

  function save(): void {
    closeDialog();
    onSave(name, smart);
  }

  return (
    <Dialog
      title={list ? 'Edit smart playlist' : 'New smart playlist'}
      wide
      action={{ label: list ? 'Save' : 'Create', disabled: !name || Boolean(problem), run: save }}
    >
      <label className="field">
        Name
        <input
          className="input"
          data-autofocus
          value={text}
          maxLength={1000}
          onChange={(event) => setText(event.target.value)}
        />
      </label>
      {problem && (
        <p role="alert" className="bad">
          {problem}
        </p>
      )}
      <div className="rule-line">
        Tracks that match
        <Select
          aria-label="Match"
          options={{ all: 'all', any: 'any' }}
          value={match}
          onChoose={(match) => change({ match })}
        />
        of these rules
      </div>
      <div className="rules">
        {rules.map((rule, index) => (
          <RuleRow
            key={index}
            label={`Rule ${index + 1}`}
            rule={rule}
            onChange={(changed) => change({ rules: rules.with(index, changed) })}
            onRemove={() => change({ rules: rules.toSpliced(index, 1) })}
          />
        ))}
        <button
          type="button"
          className="button quiet"
          disabled={rules.length >= maxRules}
          onClick={() => change({ rules: [...rules, furtherRule] })}
        >
          <Plus /> Add a Rule
        </button>
      </div>
      <div className="rule-line">
        <label className="choice">
          <input
            type="checkbox"
            checked={limit !== undefined}
            onChange={({ target }) => change({ limit: target.checked ? firstLimit : undefined })}
          />
          Limit to
        </label>
        <NumberInput
          aria-label="Amount"
          disabled={!limit}
          value={shownLimit.amount}
          onNumber={(amount) => changeLimit({ amount })}
        />
        <Select
          aria-label="Unit"
          disabled={!limit}
          options={unitNames}
          value={shownLimit.unit}
          onChoose={(unit) => changeLimit({ unit })}
        />
        <Select
          aria-label="Which ones"
          disabled={!limit}
          options={orderNames}
          value={shownLimit.by}
          onChoose={(by) => changeLimit({ by })}
        />
      </div>
      <p role="status" className="soft">
        Now: {summary}
      </p>
    </Dialog>
  );
}
