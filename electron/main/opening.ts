import { app } from 'electron';
import { pathsIn } from './arguments.ts';
import { reveal } from './window.ts';

const gatherMs = 300;

/** Passes on what the command line, a second Cradle or the file manager asks to open. */
export function listenForPaths(open: (paths: string[]) => void): void {
  const gathered: string[] = [];
  let timer: NodeJS.Timeout | undefined;

  // macOS tells of files one by one, and Windows starts a Cradle for each. They make one job.
  function gather(paths: string[]): void {
    if (paths.length === 0) return;
    gathered.push(...paths);
    clearTimeout(timer);
    timer = setTimeout(() => void app.whenReady().then(() => open(gathered.splice(0))), gatherMs);
  }

  app.on('open-file', (event, path) => {
    event.preventDefault();
    reveal();
    gather([path]);
  });
  app.on('second-instance', (_event, argv, workingFolder, data) => {
    reveal();
    // Chromium may reorder `argv`, so the second Cradle sends its own along.
    const inOrder = (data as { argv?: string[] } | null)?.argv ?? argv;
    gather(pathsIn(inOrder, workingFolder, __dirname));
  });
  const own = pathsIn(process.argv, process.cwd(), __dirname);
  if (own.length > 0) void app.whenReady().then(() => open(own));
}
