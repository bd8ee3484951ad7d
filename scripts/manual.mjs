// Reads the manual's pages and the examples in them, for the tests and for the pictures of the recipes.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const filesUnder = (folder, name) =>
  readdirSync(folder, { recursive: true })
    .filter((path) => name.test(path))
    .map((path) => join(folder, path));

export const manual = ['README.md', ...filesUnder('docs', /\.md$/)];

const BLOCK = /^```(\w*)\n([\s\S]*?)^```/gm;

export const proseOf = (page) => readFileSync(page, 'utf8').replace(BLOCK, '');

/**
 * The fenced blocks of a page, in their order. `heading` is the section that a block is in, and `lead` is the paragraph
 * before it. If that paragraph ends with a file's name and a colon, the block is that `file`.
 */
export function examplesOf(page) {
  const markdown = readFileSync(page, 'utf8');
  return [...markdown.matchAll(BLOCK)].map(({ 1: kind, 2: text, index }) => {
    const before = markdown.slice(0, index);
    const lead = before.trimEnd().split('\n\n').at(-1).replaceAll('\n', ' ');
    const heading = [...before.replace(BLOCK, '').matchAll(/^#+ (.*)/gm)].at(-1)[1];
    return { kind, text, heading, lead, file: /`([\w./-]+\.\w+)`:$/.exec(lead)?.[1] };
  });
}
