import { join } from 'node:path';

export function workerFile(): string {
  return join(__dirname, 'convert-worker.cjs');
}
