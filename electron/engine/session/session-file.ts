import { toError, toFault } from '../../../shared/errors.ts';
import { checkSessionSize } from '../../../shared/formats/protools/container.ts';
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
