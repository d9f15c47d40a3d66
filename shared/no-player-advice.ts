/** A reason why a player that is plugged in may not show. */
export interface Advice {
  cause: string;
  remedy: string;
}

export const consentRemedy =
  'In System Settings › Privacy & Security › Files and Folders, turn on Removable Volumes for Cradle, or for the terminal that runs it.';

const mtpMode: Advice = {
  cause: 'A Sansa in MTP mode is not a disk.',
  remedy: 'Unplug it, set Settings › System Settings › USB Mode to MSC, and plug it in again.',
};

const diskUse: Advice = {
  cause: 'An iPod shows as a disk only with disk use turned on.',
  remedy:
    'Turn it on in iTunes or Finder. Windows cannot read an iPod that was formatted on a Mac.',
};

const blank: Advice = {
  cause: 'A blank or newly formatted player looks like any other disk.',
  remedy: 'Set it up first.',
};

const cable: Advice = {
  cause: 'Some cables only charge.',
  remedy: 'Try another cable, and a port on the computer itself.',
};

const notMounted = 'Its volume may not be mounted.';

const bySystem: Record<string, Advice[]> = {
  darwin: [
    { cause: 'macOS may lack your consent to read removable volumes.', remedy: consentRemedy },
    { cause: notMounted, remedy: 'Select it in Disk Utility and choose Mount.' },
  ],
  win32: [
    {
      cause: 'Its volume may not be mounted under a drive letter.',
      remedy: 'If File Explorer shows none, give it one in Disk Management.',
    },
  ],
  linux: [{ cause: notMounted, remedy: 'Open it once in your file manager.' }],
};

/** The likeliest first. `platform` is Node's name for the system. */
export function noPlayerAdvice(platform: string): Advice[] {
  return [mtpMode, ...(bySystem[platform] ?? []), diskUse, blank, cable];
}
