import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { _electron, expect } from '@playwright/test';
import type { ElectronApplication, JSHandle, Locator, Page } from '@playwright/test';
import type Axe from 'axe-core';
import { findElectron } from '../../scripts/electron.ts';
import { root } from '../../scripts/paths.ts';
import type { Command } from '../../shared/ipc.ts';

interface Launch {
  /** Becomes CRADLE_HOME. */
  home: string;
  /** A packaged app. */
  executable?: string;
  /** For its command line. A folder that is a player opens as one. */
  paths?: string[];
}

export async function commandLine({ home, executable, paths = [] }: Launch) {
  const { executablePath, args } = await findElectron();
  const { ELECTRON_RUN_AS_NODE, ...env } = process.env;
  return {
    executablePath: executable ?? executablePath,
    args: [...args, ...(executable ? [] : [root]), ...paths],
    env: { ...env, CRADLE_HOME: home } as Record<string, string>,
  };
}

export async function launch(options: Launch) {
  const app = await _electron.launch(await commandLine(options));
  const page = await app.firstWindow();
  // Playwright's own way to the Electron module needs a newer Node than the stand-in has.
  const main = await app.evaluateHandle((given) =>
    given.app ? given : process.mainModule!.require('electron'),
  );
  const cradle = new Cradle(app, main, page, options.home);
  await cradle.sidebar.waitFor().catch(async (error) => {
    await cradle.quit();
    throw error;
  });
  return cradle;
}

/** The running app, as a user meets it. Only the system's own dialogs are stood in for. */
export class Cradle {
  readonly pageErrors: string[] = [];
  readonly app: ElectronApplication;
  /** The Electron module, in the main process. */
  readonly main: JSHandle<typeof Electron.CrossProcessExports>;
  readonly page: Page;
  readonly home: string;
  readonly sidebar: Locator;
  /** The library's part of the sidebar. */
  readonly library: Locator;
  readonly dialog: Locator;
  readonly results: Locator;
  readonly grid: Locator;
  readonly titles: Locator;
  #closed = false;

  constructor(app: ElectronApplication, main: Cradle['main'], page: Page, home: string) {
    this.main = main;
    this.app = app.on('close', () => (this.#closed = true));
    this.page = page.on('pageerror', (error) => this.pageErrors.push(String(error.stack)));
    this.home = home;
    this.sidebar = page.getByRole('navigation', { name: 'Sidebar' });
    this.library = page.getByRole('region', { name: 'Music library' });
    this.dialog = page.locator('dialog[open]');
    this.results = page.getByRole('status', { name: 'Results' });
    this.grid = page.getByRole('grid');
    this.titles = page.locator('[role=gridcell][data-column=title]');
  }

  row(title: string) {
    return this.page.getByRole('row').filter({ has: this.page.getByText(title, { exact: true }) });
  }

  button(name: string | RegExp, scope: Page | Locator = this.page) {
    return scope.getByRole('button', { name, exact: true });
  }

  /** An album, an artist or the like, in a grid or a list. */
  option(name: string) {
    const has = this.page.getByTitle(name, { exact: true });
    return this.page.getByRole('option').filter({ has });
  }

  async press(...keys: string[]) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Presses `key` until `target` has the focus. */
  async reach(target: Locator, key = 'Tab') {
    const isFocused = () => target.and(this.page.locator(':focus')).count();
    await target.waitFor();
    for (let presses = 0; presses < 40 && !(await isFocused()); presses++) await this.press(key);
    await expect(target).toBeFocused();
  }

  /** Makes `folder` the music library, and waits until its tracks show. */
  async openLibrary(folder: string) {
    await this.willChoose(folder);
    await this.menu('choose-library');
    await expect(this.library).toContainText(/All tracks\d/);
  }

  /** Picks from an open menu of the page, going through submenus. */
  async pick(...items: string[]) {
    for (const name of items) await this.page.getByRole('menuitem', { name, exact: true }).click();
  }

  /** Picks an item of the menu bar. */
  async menu(command: Command) {
    const click = () =>
      this.main.evaluate(({ Menu }, id) => {
        const item = Menu.getApplicationMenu()!.getMenuItemById(id)!;
        if (item.enabled) item.click();
        return item.enabled;
      }, command);
    await expect.poll(click).toBe(true);
  }

  /** Drops real files, as the file manager would: on `target`, or in the middle of the page. */
  async drop(files: string[], target = this.page.getByRole('main')) {
    const { x, y, width, height } = (await target.boundingBox())!;
    const session = await this.page.context().newCDPSession(this.page);
    const data = { items: [], files, dragOperationsMask: 1 };
    for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
      await session.send('Input.dispatchDragEvent', {
        type,
        x: x + width / 2,
        y: y + height / 2,
        data,
      });
    }
    await session.detach();
  }

  /** Says what the user picks in the next file dialogs, one argument for each. */
  async willChoose(...answers: (string | string[])[]) {
    await this.main.evaluate(({ dialog }, answers) => {
      const next = () => {
        const filePaths = [answers.shift() ?? []].flat();
        return Promise.resolve({
          canceled: filePaths.length === 0,
          filePaths,
          filePath: filePaths[0],
        });
      };
      Object.assign(dialog, { showOpenDialog: next, showSaveDialog: next });
    }, answers);
  }

  /** Says which button the user presses in message boxes. `asked` gives what they said. */
  async willPress(button: RegExp) {
    await this.main.evaluate(({ dialog }, pattern) => {
      const asked: string[] = [];
      const showMessageBox = (
        _parent: unknown,
        { message, buttons }: Electron.MessageBoxOptions,
      ) => {
        asked.push(message);
        return Promise.resolve({ response: buttons!.findIndex((label) => label.match(pattern)) });
      };
      Object.assign(dialog, { showMessageBox, asked });
    }, button.source);
    return { asked: () => this.main.evaluate(({ dialog }) => Reflect.get(dialog, 'asked')) };
  }

  async resize(width: number, height: number) {
    await this.main.evaluate(
      ({ BrowserWindow }, size) => BrowserWindow.getAllWindows()[0]!.setContentSize(...size),
      [width, height] as const,
    );
    await expect.poll(() => this.page.evaluate(() => innerWidth)).toBe(width);
  }

  /** Runs axe on the screen as it stands, in light and in dark. */
  async expectAccessible() {
    const script = createRequire(import.meta.url).resolve('axe-core/axe.min.js');
    if (!(await this.page.evaluate(() => 'axe' in window)))
      await this.page.evaluate(readFileSync(script, 'utf8'));
    for (const colorScheme of ['dark', 'light'] as const) {
      await this.page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
      const violations = await this.page.evaluate(async () => {
        const { violations } = await (window as unknown as { axe: typeof Axe }).axe.run({
          preload: false,
        });
        return violations.flatMap(({ id, nodes }) =>
          nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
        );
      });
      expect(violations, colorScheme).toEqual([]);
    }
  }

  async quit() {
    if (this.#closed) return;
    await this.willPress(/Stop/);
    await this.main.evaluate(({ app }) => void setImmediate(() => app.quit()));
    await this.app.close();
  }
}
