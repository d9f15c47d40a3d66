import { Info } from 'lucide-react';
import type { ReactNode } from 'react';
import { groupBy } from '../../shared/lists.ts';
import { noPlayerAdvice } from '../../shared/no-player-advice.ts';
import { run } from '../shell/commands.tsx';
import { FaultText } from '../ui/FaultText.tsx';
import { Notice } from '../ui/Notice.tsx';
import { Picture } from './Picture.tsx';
import { useModels, usePlayers } from './store.ts';
import './welcome.css';

export function Welcome(): ReactNode {
  const families = [...groupBy(useModels(), (model) => model.family).values()];
  const noDetection = usePlayers((state) => state.sidebar?.noDetection);
  const platform = usePlayers((state) => state.sidebar?.platform ?? '');
  return (
    <div className="welcome">
      <h1>Plug in a player</h1>
      {noDetection ? (
        <Notice icon={Info} warning>
          <FaultText fault={noDetection} />
        </Notice>
      ) : (
        <p className="soft">It appears here by itself. Then drop music anywhere in this window.</p>
      )}
      <ul className="welcome-models">
        {families.map(
          ([first]) =>
            first && (
              <li key={first.family}>
                <Picture model={first} />
                <h2>{first.familyName}</h2>
                <p className="soft">{first.connecting}</p>
              </li>
            ),
        )}
      </ul>
      <div className="button-row">
        <button className="button primary" onClick={() => run('demo')}>
          Try a demo player
        </button>
        <button className="button" onClick={() => run('open-folder')}>
          Open a folder as a player
        </button>
        <button className="button" onClick={() => run('set-up')}>
          Set up a blank player
        </button>
      </div>
      <details className="welcome-advice">
        <summary>Plugged in, but not showing?</summary>
        <ul>
          {noPlayerAdvice(platform).map(({ cause, remedy }) => (
            <li key={cause}>
              {cause} <small>{remedy}</small>
            </li>
          ))}
        </ul>
      </details>
    </div>
  );
}
