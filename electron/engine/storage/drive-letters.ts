import { stat } from 'node:fs/promises';

// A and B are kept for floppy drives, which grind when asked.
const drives = [...'CDEFGHIJKLMNOPQRSTUVWXYZ'].map((letter) => `${letter}:`);
const patienceMs = 3000;

/** A network drive that is away takes half a minute to say so, and occupies a thread meanwhile. */
const unanswered = new Map<string, Promise<boolean>>();

/** The drives, such as `E:`, that hold a volume. An empty card slot has a letter, but fails. */
export async function readyDrives(): Promise<string[]> {
  const answers = await Promise.all(drives.map((drive) => unanswered.get(drive) ?? ask(drive)));
  return drives.filter((_, index) => answers[index]);
}

function ask(drive: string): Promise<boolean> {
  const answer = new Promise<boolean>((resolve) => {
    const timer = setTimeout(resolve, patienceMs, false);
    void stat(`${drive}\\`)
      .then(Boolean, () => false)
      .then((isReady) => {
        clearTimeout(timer);
        unanswered.delete(drive);
        resolve(isReady);
      });
  });
  unanswered.set(drive, answer);
  return answer;
}
