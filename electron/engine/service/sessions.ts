import type { SessionExport } from '../../../shared/formats/protools/opened.ts';
import { readSessionBlocks } from '../session/blocks.ts';
import { makeDemoSession } from '../session/demo.ts';
import { exportSession } from '../session/export.ts';
import { openSession } from '../session/open.ts';

/** What the main process can ask of the engine about Pro Tools sessions. */
export const sessionService = {
  makeDemoSession: () => makeDemoSession(),
  openSession: (path: string) => openSession(path),
  readSessionBlocks: (path: string) => readSessionBlocks(path),
  exportSession: (args: { path: string; kind: SessionExport; target: string }) =>
    exportSession(args.path, args.kind, args.target),
};
