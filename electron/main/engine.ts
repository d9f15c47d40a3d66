import { Worker } from 'node:worker_threads';
import { toError, type Fault } from '../../shared/errors.ts';
import type { FromWorker, ServiceTask, ToWorker } from '../engine/service/messages.ts';
import type { Service } from '../engine/service/service.ts';
import { log } from './log.ts';

const crash: Fault = {
  code: 'crashed',
  message: 'The part of Cradle that reads and writes files stopped unexpectedly and was restarted.',
  remedy:
    'Nothing on your players was lost. If it happens again, choose Help, Show the Log, and attach that file to a bug report.',
};

interface Pending {
  task: Partial<ServiceTask>;
  resolve(value: never): void;
  reject(error: Error): void;
}

export type EngineCall = <Name extends keyof Service>(
  name: Name,
  args: Parameters<Service[Name]>[0],
  task?: Partial<ServiceTask>,
) => Promise<Awaited<ReturnType<Service[Name]>>>;

/** Runs the engine's service in a worker thread. The call after a crash starts a new one. */
export function startEngine(script: string, onCrash: (fault: Fault) => void): EngineCall {
  const pending = new Map<number, Pending>();
  let worker: Worker | undefined;
  let lastId = 0;

  function receive(message: FromWorker): void {
    const call = pending.get(message.id);
    if ('progress' in message) return call?.task.onProgress?.(message.progress);
    if ('committed' in message) return call?.task.onCommit?.(message.committed);
    if ('news' in message) return call?.task.onNews?.(message.news);
    pending.delete(message.id);
    if ('fault' in message) {
      if (message.fault.code === 'unexpected') log('Unexpected error', message.stack);
      call?.reject(toError(message.fault));
    } else call?.resolve(message.value as never);
  }

  function spawn(): Worker {
    return new Worker(script)
      .on('message', receive)
      .on('error', (error) => log('Engine error', error))
      .on('exit', (code) => {
        log('Engine stopped', { code });
        worker = undefined;
        for (const call of pending.values()) call.reject(toError(crash));
        pending.clear();
        onCrash(crash);
      });
  }

  return async (name, args, task = {}) => {
    task.signal?.throwIfAborted();
    const id = ++lastId;
    const cancel = (): void => worker?.postMessage({ id, cancel: true } satisfies ToWorker);
    task.signal?.addEventListener('abort', cancel);
    try {
      return await new Promise<never>((resolve, reject) => {
        pending.set(id, { task, resolve, reject });
        (worker ??= spawn()).postMessage({ id, name, args } satisfies ToWorker);
      });
    } finally {
      task.signal?.removeEventListener('abort', cancel);
    }
  };
}
