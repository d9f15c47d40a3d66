import { Blend, ChevronDown, ChevronRight, Eject, Folder, ListChecks, Plus } from 'lucide-react';
import { useEffect, useMemo, useState, type ReactNode } from 'react';
import { isWrittenByCradle } from '../../shared/claims.ts';
import { listsOf } from '../../shared/lists.ts';
import type { PlayerView } from '../../shared/model.ts';
import { baseName } from '../../shared/names.ts';
import { countOf } from '../../shared/units.ts';
import { useOnlyHere } from '../meeting/store.ts';
import { listNoun, newList } from '../playlists/actions.tsx';
import { ListRow } from '../playlists/ListRow.tsx';
import { useDropTarget } from '../shell/dragging.ts';
import { goToPlayer, usePlace } from '../shell/place.ts';
import { PartRow, SidebarRow } from '../shell/SidebarRow.tsx';
import { showMenu } from '../ui/ContextMenu.tsx';
import { IconButton } from '../ui/IconButton.tsx';
import { shownPath } from '../ui/paths.ts';
import { playerMenu, runOnPlayer } from './actions.tsx';
import { Picture } from './Picture.tsx';
import { takesChanges, usePlayers, type ListedPlayer } from './store.ts';

/** A player in the sidebar, with whatever parts its capabilities give it. */
export function PlayerSection({ player }: { player: ListedPlayer }): ReactNode {
  const { path, name, label, model, ejecting } = player;
  const view = usePlayers((state) => state.contents[path]?.view);
  const drop = useDropTarget({ player: path });
  return (
    <section className="side-player" aria-label={`${model.name}, ${label}`}>
      <div
        className="side-card"
        {...drop}
        onContextMenu={(event) => showMenu(name, playerMenu(player), event)}
      >
        <button className="side-card-main" onClick={() => goToPlayer(path)}>
          <Picture model={model} />
          <span>
            <strong className="truncate">{model.name}</strong>
            <small className="truncate" title={path}>
              {statusOf(player)}
            </small>
          </span>
        </button>
        <IconButton
          icon={Eject}
          disabled={ejecting}
          label={`Eject ${name}`}
          onClick={() => runOnPlayer(player, 'eject')}
        />
      </div>
      {view && <Parts path={path} view={view} />}
    </section>
  );
}

function statusOf({ ejecting, changesWaiting, kind, label }: ListedPlayer): string {
  if (ejecting) return 'Ejecting…';
  if (changesWaiting > 0) return `${countOf(changesWaiting, 'change')} waiting`;
  return kind === 'demo' ? 'Demo' : label;
}

function Parts({ path, view }: { path: string; view: PlayerView }): ReactNode {
  const { contents, model } = view;
  const onlyHere = useOnlyHere(path, view);
  const isLivedIn = useMemo(() => !contents.tracks.every(isWrittenByCradle), [contents.tracks]);
  const isMeeting = usePlace(({ place }) => place.area === 'meeting' && place.path === path);
  const isRescuing = usePlace(
    ({ place }) =>
      place.area === 'player' && place.path === path && place.part.kind === 'only-here',
  );
  const [unfolded, setUnfolded] = useState(false);
  const [showsLists, setShowsLists] = useState(true);
  const { categories } = model.capabilities;
  const lists = listsOf(contents, model.capabilities);
  // A list that comes into view, such as a new one, is not left hidden.
  useEffect(
    () =>
      usePlace.subscribe(({ place }) => {
        if (place.area === 'player' && place.path === path && place.part.kind === 'list')
          setShowsLists(true);
      }),
    [path],
  );
  const of = { area: 'player', path } as const;
  return (
    <ul>
      {(isLivedIn || isMeeting) && (
        <SidebarRow place={{ area: 'meeting', path }} icon={Blend} label="Compare with library" />
      )}
      {!view.readOnly && (
        <SidebarRow place={{ area: 'sync', path }} icon={ListChecks} label="Choose music" />
      )}
      <PartRow
        of={of}
        part={{ kind: 'all' }}
        count={contents.tracks.length}
        target={{ player: path }}
      />
      {(Boolean(onlyHere?.length) || isRescuing) && (
        <PartRow of={of} part={{ kind: 'only-here' }} count={onlyHere?.length} />
      )}
      {categories.length > 1 &&
        categories.map((id) => (
          <PartRow
            key={id}
            of={of}
            part={{ kind: 'category', id }}
            target={{ player: path, category: id }}
          />
        ))}
      <PartRow of={of} part={{ kind: 'albums' }} />
      <PartRow of={of} part={{ kind: 'artists' }} />
      {model.capabilities.layout === 'directories' && (
        <PartRow
          of={of}
          part={{ kind: 'folders' }}
          extra={
            <IconButton
              icon={unfolded ? ChevronDown : ChevronRight}
              label="List the folders here"
              aria-expanded={unfolded}
              onClick={() => setUnfolded(!unfolded)}
            />
          }
        />
      )}
      {unfolded &&
        contents.folders.map(({ id, name }) => (
          <SidebarRow
            key={id}
            data-nested
            place={{ ...of, part: { kind: 'folders', id } }}
            icon={Folder}
            label={baseName(shownPath(name)).trim() || name}
            target={{ player: path, folder: id }}
          />
        ))}
      {model.capabilities.lists !== 'none' && (
        <li className="side-heading minor">
          <h3>
            <button
              aria-expanded={showsLists}
              disabled={lists.length === 0}
              onClick={() => setShowsLists(!showsLists)}
            >
              {listNoun(model)}s{' '}
              {lists.length > 0 && (showsLists ? <ChevronDown /> : <ChevronRight />)}
            </button>
          </h3>
          <IconButton
            icon={Plus}
            label={`New ${listNoun(model).toLowerCase()}`}
            disabled={!takesChanges(view)}
            onClick={() => newList(path)}
          />
        </li>
      )}
      {showsLists &&
        lists.map((list, index) => (
          <ListRow
            key={list.id}
            player={path}
            model={model}
            list={list}
            isEditable={takesChanges(view) && !list.isSmart}
            index={index}
            count={lists.length}
          />
        ))}
    </ul>
  );
}
