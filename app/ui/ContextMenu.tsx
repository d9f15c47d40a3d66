import { ChevronRight } from 'lucide-react';
import { useRef, type MouseEvent, type ReactNode } from 'react';
import { Menu, MenuItem, Popover, Separator, SubmenuTrigger } from 'react-aria-components';
import { create } from 'zustand';
import './menu.css';

export interface MenuAction {
  label: string;
  keys?: string;
  disabled?: boolean;
  run?(): void;
  items?: MenuEntry[];
}

/** `false` stands for an item that does not apply, and `'-'` for a line. */
export type MenuEntry = MenuAction | '-' | false | undefined;

interface OpenMenu {
  label: string;
  entries: MenuEntry[];
  at: { x: number; y: number };
  opener: Element | null;
}

const useMenu = create<{ menu?: OpenMenu }>(() => ({}));

/** Opens at the pointer, or below an element. */
export function showMenu(label: string, entries: MenuEntry[], place: MouseEvent | Element): void {
  if (!entries.some(Boolean)) return;
  const box = place instanceof Element ? place.getBoundingClientRect() : undefined;
  const { clientX, clientY } = place as MouseEvent;
  const at = box ? { x: box.left, y: box.bottom } : { x: clientX, y: clientY };
  useMenu.setState({ menu: { label, entries, at, opener: document.activeElement } });
}

/** The item runs once the focus is back where it was, so that it can move it on. */
function close(then?: () => void): void {
  const opener = useMenu.getState().menu?.opener;
  useMenu.setState({ menu: undefined });
  setTimeout(() => {
    if (opener instanceof HTMLElement) opener.focus();
    then?.();
  });
}

export function ContextMenu(): ReactNode {
  const menu = useMenu((state) => state.menu);
  const anchor = useRef<HTMLDivElement>(null);
  if (!menu) return null;
  return (
    <>
      <div ref={anchor} className="menu-anchor" style={{ left: menu.at.x, top: menu.at.y }} />
      <Popover
        isOpen
        className="menu-popover"
        aria-label={menu.label}
        triggerRef={anchor}
        placement="bottom start"
        offset={2}
        onOpenChange={() => close()}
      >
        <Items label={menu.label} entries={menu.entries} isTop />
      </Popover>
    </>
  );
}

function Items(props: { label: string; entries: MenuEntry[]; isTop?: boolean }): ReactNode {
  const entries = props.entries
    .filter((entry): entry is MenuAction | '-' => Boolean(entry))
    .filter((entry, index, all) => entry !== '-' || (index > 0 && (all[index + 1] ?? '-') !== '-'));
  return (
    <Menu className="menu" aria-label={props.label} {...(props.isTop && { autoFocus: 'first' })}>
      {entries.map((entry, index) => {
        if (entry === '-') return <Separator key={index} />;
        const { label, keys, disabled, run, items } = entry;
        const item = (
          <MenuItem
            key={index}
            textValue={label}
            isDisabled={disabled}
            onAction={run && (() => close(run))}
          >
            <span className="truncate">{label}</span>
            {keys && <kbd aria-hidden>{keys}</kbd>}
            {items && <ChevronRight />}
          </MenuItem>
        );
        if (!items) return item;
        return (
          <SubmenuTrigger key={index}>
            {item}
            <Popover className="menu-popover" offset={0} crossOffset={-5}>
              <Items label={label} entries={items} />
            </Popover>
          </SubmenuTrigger>
        );
      })}
    </Menu>
  );
}
