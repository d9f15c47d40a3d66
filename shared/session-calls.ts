// The part of the page's contract that concerns Pro Tools sessions.

import * as v from 'valibot';
import type { OpenedSession, SessionBlocks } from './formats/protools/opened.ts';
import { takes, text } from './ipc-call.ts';

export const sessionCalls = {
  chooseSession: takes({}).gives<string | undefined>(),
  makeDemoSession: takes({}).gives<string>(),
  openSession: takes({ path: text }).gives<OpenedSession>(),
  readSessionBlocks: takes({ path: text }).gives<SessionBlocks>(),
  exportSession: takes({
    path: text,
    kind: v.picklist(['json', 'csv', 'midi', 'unmasked']),
  }).gives<string | undefined>(),
  forgetSession: takes({ path: text }),
};

export const sessionExtensions = ['ptx', 'ptf', 'pts'];
