import { expect, it } from 'vitest';
import { rangeResponse } from './ranges.ts';

const track = Buffer.from(Array.from({ length: 1_200_000 }, (_, index) => index % 251));
const read = async (position: number, length: number) => ({
  size: track.length,
  mimeType: 'audio/mpeg',
  bytes: track.subarray(position, position + length),
});

it.each([
  [null, 200, 0, 1_200_000],
  ['lines=1-2', 200, 0, 1_200_000],
  ['bytes=0-', 206, 0, 1_200_000],
  ['bytes=10-19', 206, 10, 20],
  ['bytes=600000-9999999', 206, 600_000, 1_200_000],
  ['bytes=-128', 206, 1_199_872, 1_200_000],
])('answers %s', async (range, status, start, end) => {
  const response = await rangeResponse(read, range);
  expect(response.status).toBe(status);
  expect(response.headers.get('content-range')).toBe(
    status === 206 ? `bytes ${start}-${end - 1}/1200000` : null,
  );
  expect(Buffer.from(await response.arrayBuffer()).equals(track.subarray(start, end))).toBe(true);
});

it('refuses a range past the end', async () => {
  expect((await rangeResponse(read, 'bytes=1200000-')).status).toBe(416);
});
