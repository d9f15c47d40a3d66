import type { AudioPiece } from '../engine/service/listening.ts';

/** Reads part of something, and tells its whole size. */
export type ReadRange = (position: number, length: number) => Promise<AudioPiece>;

const chunkBytes = 512 * 1024;

/** Answers an HTTP request for one range, reading no further ahead than the listener has come. */
export async function rangeResponse(read: ReadRange, range: string | null): Promise<Response> {
  const { size, mimeType } = await read(0, 0);
  const [, first = '', last = ''] = /^bytes=(\d*)-(\d*)$/.exec(range ?? '') ?? [];
  const partial = first !== '' || last !== '';
  const isSuffix = partial && first === '';
  const start = isSuffix ? Math.max(0, size - Number(last)) : Number(first);
  const end = isSuffix || last === '' ? size : Math.min(size, Number(last) + 1);
  if (partial && start >= end) {
    return new Response(null, { status: 416, headers: { 'content-range': `bytes */${size}` } });
  }

  let position = start;
  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const { bytes } = await read(position, Math.min(chunkBytes, end - position));
      position += bytes.length;
      if (bytes.length > 0) controller.enqueue(bytes);
      if (bytes.length === 0 || position >= end) controller.close();
    },
  });
  return new Response(body, {
    status: partial ? 206 : 200,
    headers: {
      'content-type': mimeType,
      'content-length': String(end - start),
      'accept-ranges': 'bytes',
      'cache-control': 'no-store',
      ...(partial && { 'content-range': `bytes ${start}-${end - 1}/${size}` }),
    },
  });
}
