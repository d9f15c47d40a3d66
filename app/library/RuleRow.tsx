import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { numberFields, textFields, type Rule } from '../../shared/smart-playlist.ts';
import { IconButton } from '../ui/IconButton.tsx';
import { NumberInput, Select } from '../ui/inputs.tsx';

interface Props {
  label: string;
  rule: Rule;
  onChange(rule: Rule): void;
  onRemove(): void;
}

const fieldNames: Record<Rule['field'], string> = {
  artist: 'Artist',
  albumArtist: 'Album artist',
  album: 'Album',
  title: 'Title',
  genre: 'Genre',
  composer: 'Composer',
  year: 'Year',
  rating: 'Rating',
  plays: 'Plays',
  added: 'Date added',
  played: 'Last played',
};

const textTests = {
  contains: 'contains',
  lacks: 'does not contain',
  is: 'is',
  'is-not': 'is not',
  'starts-with': 'starts with',
};
const numberTests = { 'at-least': 'is at least', 'at-most': 'is at most', is: 'is' };
const dateTests = { within: 'is in the last', 'not-within': 'is not in the last' };
const firstNumbers = { rating: 4, year: 2000, plays: 1 };

export function RuleRow({ label, rule, onChange, onRemove }: Props): ReactNode {
  return (
    <div className="rule-line" role="group" aria-label={label}>
      <Select
        aria-label="Field"
        options={fieldNames}
        value={rule.field}
        onChoose={(field) => onChange(ruleFor(field, rule))}
      />
      <Condition rule={rule} onChange={onChange} />
      <IconButton icon={X} label="Remove this rule" onClick={onRemove} />
    </div>
  );
}

function Condition({ rule, onChange }: Pick<Props, 'rule' | 'onChange'>): ReactNode {
  const testChoice = (options: Record<string, string>): ReactNode => (
    <Select
      aria-label="Test"
      options={options}
      value={rule.test}
      onChoose={(test) => onChange({ ...rule, test } as Rule)}
    />
  );
  if ('text' in rule) {
    return (
      <>
        {testChoice(textTests)}
        <input
          className="input rule-value"
          aria-label="Value"
          value={rule.text}
          maxLength={1000}
          onChange={({ target }) => onChange({ ...rule, text: target.value })}
        />
      </>
    );
  }
  const isDate = 'days' in rule;
  return (
    <>
      {testChoice(isDate ? dateTests : numberTests)}
      <NumberInput
        aria-label="Value"
        max={rule.field === 'rating' ? 5 : undefined}
        value={isDate ? rule.days : rule.number}
        onNumber={(number) => onChange(isDate ? { ...rule, days: number } : { ...rule, number })}
      />
      <span className="rule-value">{isDate ? 'days' : rule.field === 'rating' && 'stars'}</span>
    </>
  );
}

/** From one text field to another, the test and the text stay. */
function ruleFor(field: Rule['field'], before: Rule): Rule {
  const textField = textFields.find((known) => known === field);
  if (textField && 'text' in before) return { ...before, field: textField };
  if (textField) return { field: textField, test: 'contains', text: '' };
  const numberField = numberFields.find((known) => known === field);
  if (numberField)
    return { field: numberField, test: 'at-least', number: firstNumbers[numberField] };
  return { field: field === 'played' ? field : 'added', test: 'within', days: 30 };
}
