import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { parsers } from 'prettier/plugins/markdown';
import { expect, test } from 'vitest';
import { packageFile } from '../../database/package-files.js';

const PAGES = [
  'README.md',
  ...readdirSync(packageFile('docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

const read = (page) => readFileSync(packageFile(page), 'utf8');
const within = (node) => [node, ...(node.children ?? []).flatMap(within)];
const nodesOf = async (text) => within(await parsers.markdown.parse(text, {}));
const textOf = (node) =>
  within(node)
    .map(({ value }) => value ?? '')
    .join('');

const anchorsOf = async (page) =>
  (await nodesOf(read(page)))
    .filter(({ type }) => type === 'heading')
    .map((heading) =>
      textOf(heading)
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );

async function faultOf(page, node) {
  if (node.type === 'paragraph' && /^\s*\|/m.test(textOf(node))) return 'a row outside its table';
  if (node.type === 'table' && new Set(node.children.map((row) => row.children.length)).size > 1)
    return 'a row with too many or too few cells';
  if (node.type === 'inlineCode' && /^[a-z]+\/[\w/.-]+\.(ts|sql)$/.test(node.value))
    return !existsSync(packageFile(node.value)) && `no file ${node.value}`;
  if (!['link', 'image'].includes(node.type) || /^https?:/.test(node.url)) return false;
  const [file, anchor] = node.url.split('#');
  const target = file ? path.join(path.dirname(page), file) : page;
  const exists = existsSync(packageFile(target)) && (!anchor || (await anchorsOf(target)).includes(anchor));
  return !exists && `a broken link to ${node.url}`;
}

const faultsIn = async (page, text) =>
  (await Promise.all((await nodesOf(text)).map((node) => faultOf(page, node)))).filter(Boolean);

test.for(PAGES)('%s has whole tables and working links', async (page) => {
  expect(await faultsIn(page, read(page))).toEqual([]);
});

test.for([
  ['- An item\n  | A | B |\n', 'a row outside its table'],
  ['| A | B |\n| - | - |\n| 1 | 2 | 3 |\n', 'a row with too many or too few cells'],
  ['[A](docs/runbook.md#nowhere)', 'a broken link to docs/runbook.md#nowhere'],
  ['![A](docs/none.png)', 'a broken link to docs/none.png'],
  ['`payroll/none.ts`', 'no file payroll/none.ts'],
])('the check notices %j', async ([text, fault]) => {
  expect(await faultsIn('README.md', text)).toEqual([fault]);
});

test('the README lists every page', () => {
  expect(PAGES.slice(1).filter((page) => !read('README.md').includes(`(${page})`))).toEqual([]);
});
