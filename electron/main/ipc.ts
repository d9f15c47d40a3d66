import { ipcMain, type IpcMainInvokeEvent } from 'electron';
import * as v from 'valibot';
import { CradleError, toFault } from '../../shared/errors.ts';
import type { Given } from '../../shared/ipc-call.ts';
import { calls, channels, pageOrigin } from '../../shared/ipc.ts';
import type { ArgumentsOf, CallName, Reply, ResultOf } from '../../shared/ipc.ts';
import type { Grants } from './grants.ts';
import { log } from './log.ts';
import { currentWindow } from './window.ts';

export type Handlers<Names extends CallName = CallName> = {
  [Name in Names]: (args: ArgumentsOf<Name>) => ResultOf<Name> | Promise<ResultOf<Name>>;
};

/** The handlers for one table of calls, such as `sessionCalls`. */
export type HandlersOf<Table extends Record<string, { schema: v.GenericSchema }>> = {
  [Name in keyof Table]: (
    args: v.InferOutput<Table[Name]['schema']>,
  ) => Given<Table[Name]> | Promise<Given<Table[Name]>>;
};

const callName = v.picklist(Object.keys(calls) as CallName[]);

/** Binds the contract: each call's sender and arguments are checked before its handler runs. */
export function bindCalls(handlers: Handlers, grants: Grants): void {
  ipcMain.handle(channels.call, async (event, name, args): Promise<Reply<unknown>> => {
    try {
      checkSender(event);
      const known = checked(callName, name);
      return { value: await handlers[known](checked(calls[known].schema, args) as never) };
    } catch (error) {
      log('Call failed', { name, ...toFault(error) });
      return { fault: toFault(error) };
    }
  });
  ipcMain.handle(channels.drop, (event, paths) => {
    checkSender(event);
    grants.add('read', checked(v.array(v.string()), paths));
  });
}

function checkSender({ sender, senderFrame }: IpcMainInvokeEvent): void {
  const ours = sender === currentWindow()?.webContents && senderFrame === sender.mainFrame;
  if (!ours || !senderFrame.url.startsWith(`${pageOrigin}/`)) {
    throw new CradleError('invalid', 'The request did not come from Cradle’s window.');
  }
}

function checked<Schema extends v.GenericSchema>(
  schema: Schema,
  value: unknown,
): v.InferOutput<Schema> {
  const result = v.safeParse(schema, value, { abortEarly: true });
  if (result.success) return result.output;
  throw new CradleError('invalid', `The request is malformed: ${result.issues[0].message}.`);
}
