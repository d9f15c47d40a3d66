type Attributes = Record<string, string | number | boolean | undefined>;

export interface XmlElement {
  name: string;
  attributes: Attributes;
  content: XmlChild[] | string;
}

/** What is false or undefined is left out. */
export type XmlChild = XmlElement | false | undefined;

export function element(
  name: string,
  attributes: Attributes = {},
  content: XmlElement['content'] = [],
): XmlElement {
  return { name, attributes, content };
}

export function encodeXml(root: XmlElement): string {
  return `<?xml version="1.0" encoding="UTF-8"?>\n${encodeElement(root, '')}`;
}

function encodeElement({ name, attributes, content }: XmlElement, indent: string): string {
  const pairs = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? '' : ` ${key}="${escaped(String(value), /[&<>"\t\n\r]/g)}"`,
  );
  const opening = `${indent}<${name}${pairs.join('')}`;
  if (typeof content === 'string') return `${opening}>${escaped(content, /[&<>\r]/g)}</${name}>\n`;
  const inner = content.map((child) => (child ? encodeElement(child, `${indent}  `) : '')).join('');
  return inner ? `${opening}>\n${inner}${indent}</${name}>\n` : `${opening}/>\n`;
}

const entities: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
/** What XML cannot hold in any form. */
const forbidden = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

function escaped(text: string, special: RegExp): string {
  return text
    .replace(forbidden, '\ufffd')
    .replace(special, (character) => entities[character] ?? `&#${character.charCodeAt(0)};`);
}
