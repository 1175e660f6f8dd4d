import { StringDecoder } from 'node:string_decoder';
import { decode, Parser } from 'saxen';
import { UnreadableFile } from '../problems.js';

const LONGEST_TOKEN = 1 << 20;

export type Attributes = Record<string, string | undefined>;

/** Element names come without their namespace prefix. */
export interface XmlHandlers {
  open(name: string, attributes: () => Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
}

export const damagedWorkbook = (): UnreadableFile =>
  new UnreadableFile('the workbook is damaged; open it and save it again, or save it as CSV');

export const withoutPrefix = (name: string): string => name.slice(name.indexOf(':') + 1);
export const unescaped = (text: string): string => (text.includes('&') ? decode(text) : text);

/** Calls the handlers for one chunk after another, and yields between them. */
export async function* parseInSteps(
  bytes: AsyncIterable<Buffer>,
  handlers: XmlHandlers,
): AsyncGenerator<void> {
  let sinceTag = 0;
  const parser = new Parser()
    .on('openTag', (name, attributes) => {
      sinceTag = 0;
      handlers.open(withoutPrefix(name), attributes);
    })
    .on('closeTag', (name) => handlers.close?.(withoutPrefix(name)))
    .on('text', (text) => handlers.text?.(unescaped(text)))
    .on('cdata', (text) => handlers.text?.(text))
    .on('error', () => {
      throw damagedWorkbook();
    });
  const decoder = new StringDecoder('utf8');
  for await (const chunk of bytes) {
    if (sinceTag > LONGEST_TOKEN) throw damagedWorkbook();
    sinceTag += chunk.length;
    parser.write(decoder.write(chunk));
    yield;
  }
  parser.end();
}

export async function parseWhole(bytes: AsyncIterable<Buffer>, handlers: XmlHandlers): Promise<void> {
  for await (const _ of parseInSteps(bytes, handlers));
}
