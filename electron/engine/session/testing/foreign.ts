// Reads exports with other people's parsers.

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { SaxesParser } from 'saxes';

interface RppNode {
  token: string;
  params: (string | number)[];
  contents?: RppNode[];
}

interface RppBlock extends RppNode {
  all(token: string): RppBlock[];
  /** Of the first line with this key. */
  values(token: string): (string & number)[];
}

function blockOf(node: RppNode): RppBlock {
  const all = (token: string) =>
    (node.contents ?? []).filter((one) => one.token === token).map(blockOf);
  return { ...node, all, values: (token) => all(token)[0]!.params as never };
}

/** rppp's grammar lacks some characters that REAPER takes in a name. */
export function asRpppReads(text: string) {
  return text.replace(/[?;~\\]|[^\n -~]/g, '/');
}

export function readRpp(path: string) {
  const rppp = createRequire(import.meta.url)('rppp');
  return blockOf(rppp.parse(asRpppReads(readFileSync(path, 'utf8'))));
}

/** Gives the attributes of every element of a name. Throws unless the XML is well formed. */
export function readXml(bytes: Uint8Array) {
  const elements: { name: string; attributes: Record<string, string> }[] = [];
  const parser = new SaxesParser();
  parser.on('opentag', (tag) => elements.push(tag));
  parser.write(Buffer.from(bytes).toString()).close();
  return (name: string) =>
    elements.filter((one) => one.name === name).map(({ attributes }) => ({ ...attributes }));
}
