import type { ReactNode } from 'react';
import type { Model, ModelId } from '../../shared/player-models.ts';
import { Choice } from '../ui/Choice.tsx';
import { Picture } from './Picture.tsx';
import './model-choice.css';

interface Props {
  models: Model[];
  chosen?: ModelId;
  onChoose(model: ModelId): void;
}

export function ModelChoice({ models, chosen, onChoose }: Props): ReactNode {
  return (
    <fieldset className="models">
      <legend>Model</legend>
      {models.map((model) => (
        <Choice
          key={model.id}
          name="model"
          label={model.name}
          picture={<Picture model={model} />}
          checked={model.id === chosen}
          data-autofocus={model.id === chosen || undefined}
          onChange={() => onChoose(model.id)}
        />
      ))}
    </fieldset>
  );
}
