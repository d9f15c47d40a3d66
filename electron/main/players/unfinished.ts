import { isDeepStrictEqual } from 'node:util';
import type { Request } from '../../../shared/requests.ts';
import type { RequestEnd } from './plan-and-run.ts';

/** Not a copy: by the time it went on, another player could be at the path that it reads. */
const resumableKinds: Request['kind'][] = ['add', 'sync', 'export', 'export-list'];

/** Interrupted requests, by the identity of their player: it may come back at another path. */
export class Unfinished {
  readonly #requests = new Map<string, Request>();

  has(identity?: string): boolean {
    return identity !== undefined && this.#requests.has(identity);
  }

  /** Takes note of how a request ended. True when it is kept, to be offered again. */
  record(request: Request, { ran, outcome, identity }: RequestEnd): boolean {
    if (!ran || identity === undefined) return false;
    const isKept = outcome?.status === 'interrupted' && resumableKinds.includes(request.kind);
    if (isKept) this.#requests.set(identity, request);
    else if (
      outcome?.status === 'done' &&
      isDeepStrictEqual(request, this.#requests.get(identity))
    ) {
      this.#requests.delete(identity);
    }
    return isKept;
  }

  take(identity = ''): Request | undefined {
    const request = this.#requests.get(identity);
    this.#requests.delete(identity);
    return request;
  }
}
