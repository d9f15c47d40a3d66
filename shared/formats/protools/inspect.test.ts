import { expect, it } from 'vitest';
import { demoDraft } from './build/demo.ts';
import { buildSession } from './build/session.ts';
import { decodeBlocks, fieldsOf } from './inspect.ts';

function fields(file: ReturnType<typeof decodeBlocks>, type: number, nth = 0) {
  const { rows } = fieldsOf(file, file.blocks.filter((block) => block.type === type)[nth]!);
  return rows.map((row) => ({ ...row, bytes: [...file.bytes.subarray(row.start, row.end)] }));
}

it.each([
  ['little', [0x80, 0xbb, 0, 0]],
  ['big', [0, 0, 0xbb, 0x80]],
] as const)('gives each field of a %s-endian file its bytes', (byteOrder, bytes) => {
  const file = decodeBlocks(buildSession({ ...demoDraft(), byteOrder }));
  expect(fields(file, 0x1028)).toContainEqual(
    expect.objectContaining({ label: 'Sample rate', value: '48000', bytes }),
  );
  expect(file.blocks.filter((block) => fieldsOf(file, block).problem)).toEqual([]);
});

it('shows a field that stands at the end of its block, and marks unverified ones', () => {
  expect(fields(decodeBlocks(buildSession(demoDraft())), 0x2628).slice(1)).toMatchObject([
    { label: 'Named automatically', unverified: true },
    { label: 'Span', unverified: false },
    { label: 'Clip gain entry', value: '-1', bytes: [255, 255, 255, 255] },
  ]);
});

it('takes nothing inside a known field for a block', () => {
  const name = 'Z\x01\0\x02\0\0\0\x77\x20';
  const { blocks } = decodeBlocks(buildSession({ markers: [{ name, start: 0 }] }));
  expect(blocks.filter(({ type }) => type === 0x2077)).toHaveLength(1);
});
