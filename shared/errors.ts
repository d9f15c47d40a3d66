export type ErrorCode =
  | 'not-found'
  | 'unreadable'
  | 'not-audio'
  | 'protected'
  | 'unsupported'
  | 'conversion-failed'
  | 'damaged'
  | 'limit'
  | 'no-space'
  | 'read-only'
  | 'exists'
  | 'unsafe-path'
  | 'not-a-player'
  | 'blank'
  | 'newer-version'
  | 'busy'
  | 'changed'
  | 'unplugged'
  | 'io'
  | 'cancelled'
  | 'invalid'
  | 'crashed'
  | 'unexpected';

/** A job of Cradle's own that carries out a remedy. */
export type Fix = 'set-up' | 'repair';

/** An error as plain data, so that it crosses threads, processes and JSON whole. */
export interface Fault {
  code: ErrorCode;
  /** The cause, as a sentence. */
  message: string;
  /** The file, or the track or list, that it concerns. */
  path?: string;
  /** What the user can do next. */
  remedy?: string;
  fix?: Fix;
}

export class CradleError extends Error implements Fault {
  override readonly name = 'CradleError';
  readonly code: ErrorCode;
  readonly path?: string;
  readonly remedy?: string;
  readonly fix?: Fix;

  constructor(code: ErrorCode, message: string, about: Omit<Fault, 'code' | 'message'> = {}) {
    super(message);
    this.code = code;
    this.path = about.path;
    this.remedy = about.remedy;
    this.fix = about.fix;
  }
}

export const readOnlyRemedy =
  'Plug it in again. If it stays read-only, let your system’s disk check repair it.';

export const cutShortFault: Fault = {
  code: 'damaged',
  message: 'It has been cut short, so its longer copy stays.',
  remedy: 'Export that track to get it back, or remove it to send this file.',
};

const noPermission: Fault = { code: 'unreadable', message: 'Permission was denied.' };
const missing: Fault = { code: 'not-found', message: 'There is no such file or folder.' };
const full: Fault = {
  code: 'no-space',
  message: 'The disk is full.',
  remedy: 'Make room and try again.',
};
const gone: Fault = {
  code: 'unplugged',
  message: 'The disk is no longer there.',
  remedy: 'Plug it in and try again.',
};

const systemFaults: Record<string, Fault> = {
  ENOENT: missing,
  ENOTDIR: missing,
  EACCES: noPermission,
  EPERM: noPermission,
  ENODEV: gone,
  ENXIO: gone,
  EEXIST: { code: 'exists', message: 'A file of that name is already there.' },
  EISDIR: { code: 'unreadable', message: 'It is a folder, not a file.' },
  ELOOP: { code: 'unsafe-path', message: 'It is a symbolic link that Cradle does not follow.' },
  ENAMETOOLONG: { code: 'limit', message: 'The name is too long for this disk.' },
  EFBIG: { code: 'limit', message: 'The file is too big for this disk.' },
  ENOSPC: full,
  EDQUOT: full,
  EBUSY: {
    code: 'busy',
    message: 'Another program is using it.',
    remedy: 'Close that program and try again.',
  },
  EROFS: { code: 'read-only', message: 'The disk is read-only.', remedy: readOnlyRemedy },
  // Windows' “not ready” and “device gone” have no name of their own.
  UNKNOWN: {
    code: 'io',
    message: 'The disk does not answer.',
    remedy: 'Check the cable and try again.',
  },
  EIO: {
    code: 'io',
    message: 'The disk reported an input/output error.',
    remedy: 'Check the cable and try again.',
  },
};

/** Describes anything thrown. `path` names the file when the error itself does not. */
export function toFault(error: unknown, path?: string): Fault {
  if (error instanceof CradleError) {
    const { code, message, remedy, fix } = error;
    return { code, message, path: error.path ?? path, remedy, fix };
  }
  if (!(error instanceof Error)) return { code: 'unexpected', message: String(error), path };
  if (error.name === 'AbortError') return { code: 'cancelled', message: 'Cancelled.', path };
  const system = error as Error & { code?: string; path?: string };
  const known = systemFaults[system.code ?? ''];
  return {
    ...(known ?? { code: 'unexpected', message: error.message }),
    path: path ?? system.path,
  };
}

export function toError(fault: Fault): CradleError {
  return new CradleError(fault.code, fault.message, fault);
}

/** For `catch`: passes a failure on with `path` as its file, unless it names one already. */
export function naming(path: string): (error: unknown) => never {
  return (error) => {
    throw toError(toFault(error, path));
  };
}

/** One line: the file, the cause, and what to do. */
export function describeFault({ path, message, remedy }: Fault): string {
  return [path && `${path}:`, message, remedy].filter(Boolean).join(' ');
}
