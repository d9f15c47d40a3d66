import type { ReactNode } from 'react';
import { groupBy } from '../../shared/lists.ts';
import type { Model, ModelId } from '../../shared/player-models.ts';
import { Choice } from '../ui/Choice.tsx';
import { Picture } from './Picture.tsx';
import './model-choice.css';

interface Props {
  models: Model[];
  chosen?: ModelId;
  onChoose(model: ModelId): void;
}

/** A family with more models than this gets one tile, and a menu of its models. */
const maxTilesOfFamily = 2;

export function ModelChoice({ models, chosen, onChoose }: Props): ReactNode {
  const tiles = [...groupBy(models, ({ family }) => family).values()].flatMap((family) =>
    family.length > maxTilesOfFamily ? [family] : family.map((model) => [model]),
  );
  const chosenTile = tiles.find((tile) => tile.some(({ id }) => id === chosen)) ?? [];
  return (
    <>
      <fieldset className="models">
        <legend>Model</legend>
        {tiles.map((tile) => {
          const [first] = tile as [Model];
          return (
            <Choice
              key={first.id}
              name="model"
              label={tile.length > 1 ? first.familyName : first.name}
              picture={<Picture model={first} />}
              checked={tile === chosenTile}
              data-autofocus={tile === chosenTile || undefined}
              onChange={() => onChoose(first.id)}
            />
          );
        })}
      </fieldset>
      {chosenTile.length > 1 && (
        <label className="field">
          Which one
          <select
            className="input"
            value={chosen}
            onChange={(event) => onChoose(event.target.value as ModelId)}
          >
            {chosenTile.map(({ id, name }) => (
              <option key={id} value={id}>
                {name}
              </option>
            ))}
          </select>
        </label>
      )}
    </>
  );
}
