import { createElement, type ReactNode } from 'react';
import { useJobs } from '../jobs/store.ts';
import { listIcon, listNoun } from '../playlists/actions.tsx';
import { labelOf } from '../shell/parts.ts';
import { goToPlayer, type Part } from '../shell/place.ts';
import { Placeholder } from '../ui/Placeholder.tsx';
import { runOnPlayer } from './actions.tsx';
import { Picture } from './Picture.tsx';
import { usePlayers, type ListedPlayer } from './store.ts';

/** Says how to fill a player, or the list or category of it that is in view. */
export function EmptyPart({ player, part }: { player: ListedPlayer; part: Part }): ReactNode {
  const { path, model } = player;
  const view = usePlayers(({ contents }) => contents[path]?.view);
  const isFilling = useJobs(({ jobs }) =>
    jobs.some((job) => job.player === path && (job.bytesNeeded ?? 0) > 0),
  );
  const addFiles = (
    <button className="button" onClick={() => runOnPlayer(player, 'add-files')}>
      Add Files…
    </button>
  );

  if (view?.damage) {
    return (
      <Placeholder picture={<Picture model={model} />} title="No tracks can be listed yet">
        <p>
          Whatever music is on the player stays there, and appears here once it is{' '}
          {view.damage.code === 'blank' ? 'set up' : 'repaired'}.
        </p>
      </Placeholder>
    );
  }
  if (part.kind === 'only-here') {
    return (
      <Placeholder picture={<Picture model={model} />} title="Nothing to rescue">
        <p>Every track on this player is in your library too.</p>
      </Placeholder>
    );
  }
  if (part.kind === 'list' && view?.contents.tracks.length && !isFilling) {
    const noun = listNoun(model);
    return (
      <Placeholder
        picture={createElement(listIcon(model))}
        title={`This ${noun.toLowerCase()} is empty`}
      >
        <p>
          Drag tracks onto its name in the sidebar, or right-click them and choose Add to {noun}.
          New music can be dropped here.
        </p>
        <div className="button-row">
          <button className="button primary" onClick={() => goToPlayer(path)}>
            Show All Tracks
          </button>
          {addFiles}
        </div>
      </Placeholder>
    );
  }
  const category = part.kind === 'category' ? labelOf(part) : undefined;
  const title = category ? `No ${category.name.toLowerCase()} yet` : 'Nothing here yet';
  return (
    <Placeholder
      picture={category ? <category.icon /> : <Picture model={model} />}
      title={isFilling ? 'Music is on its way' : title}
    >
      <p>
        {category
          ? `What you drop here is filed under ${category.name} on the player.`
          : 'Drop music, folders, zips or playlist files anywhere in this window.'}{' '}
        What the player cannot play is converted on the way.
      </p>
      <div className="button-row">
        {!category && (
          <button className="button primary" onClick={() => runOnPlayer(player, 'sync')}>
            Choose Music
          </button>
        )}
        <button className="button" onClick={() => runOnPlayer(player, 'add-folder')}>
          Add Folder…
        </button>
        {addFiles}
      </div>
    </Placeholder>
  );
}
