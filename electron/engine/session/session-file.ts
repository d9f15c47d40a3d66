import { toError, toFault } from '../../../shared/errors.ts';
import { checkSessionSize } from '../../../shared/formats/protools/container.ts';
import { decodeSession } from '../../../shared/formats/protools/decode.ts';
import { decodeBlocks } from '../../../shared/formats/protools/inspect.ts';
import type { SessionBlocks } from '../../../shared/formats/protools/opened.ts';
import type { Session } from '../../../shared/formats/protools/session.ts';
import { checkSignature, sniffLength } from '../../../shared/formats/protools/signature.ts';
import { openFile, readAt, withSource } from '../storage/byte-source.ts';

/** Runs `use` on the bytes of a session file, and names that file in whatever goes wrong. */
export async function withSessionFile<Result>(
  path: string,
  use: (file: Uint8Array) => Result | Promise<Result>,
): Promise<Result> {
  try {
    const file = await withSource(openFile(path, { blocking: true }), async (source) => {
      checkSignature(await readAt(source, 0, sniffLength));
      checkSessionSize(source.size);
      return readAt(source, 0, source.size);
    });
    return await use(file);
  } catch (error) {
    throw toError(toFault(error, path));
  }
}

export function readSession(path: string): Promise<Session> {
  return withSessionFile(path, decodeSession);
}

export function readSessionBlocks(path: string): Promise<SessionBlocks> {
  return withSessionFile(path, decodeBlocks);
}
