import { decodeBlocks } from '../../../shared/formats/protools/inspect.ts';
import type { SessionBlocks } from '../../../shared/formats/protools/opened.ts';
import { withSessionFile } from './session-file.ts';

export function readSessionBlocks(path: string): Promise<SessionBlocks> {
  return withSessionFile(path, decodeBlocks);
}
