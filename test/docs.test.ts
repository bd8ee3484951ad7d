import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { documents } from '../scripts/contract.mjs';
import { jsonSchemaOf, pages } from '../scripts/reference.mjs';
import { settingsSchema } from '../src/settings/schema.ts';

const read = (path) => readFileSync(path, 'utf8');
const under = (folder, name) =>
  readdirSync(folder, { recursive: true })
    .filter((path) => name.test(path))
    .map((path) => join(folder, path));
const manual = ['README.md', ...under('docs', /\.md$/)];
const proseOf = (path) => read(path).replace(/^```[\s\S]*?^```/gm, '');
const found = (text, pattern) => [...text.matchAll(pattern)].map(([, match]) => match);

/** The link targets of a page's headings, formed as GitHub forms them. */
const anchorsOf = (path) =>
  found(proseOf(path), /^#+ (.*)/gm).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

it('has a current reference; `npm run contract` renews it', () => {
  expect(Object.fromEntries(under('docs/reference', /./).map((path) => [path, read(path)]))).toEqual(pages);
  for (const [path, document] of Object.entries(documents)) expect(JSON.parse(read(path))).toEqual(document);
});

it('has a description for every setting', () => {
  // The keys of `faults` are the reasons, which have their own page.
  const undescribed = ({ properties = {}, oneOf = [] }) => [
    ...Object.keys(properties).filter((key) => !properties[key].description && key !== 'type'),
    ...[...Object.values(properties).filter((group) => group !== properties.faults), ...oneOf].flatMap(
      undescribed,
    ),
  ];
  expect(undescribed(jsonSchemaOf(settingsSchema))).toEqual([]);
});

it('has no link to a missing page or heading', () => {
  const links = manual.flatMap((page) =>
    found(proseOf(page), /\]\((?!https?:)([^)]+)\)/g).map((link) => ({ page, link })),
  );
  const broken = links.filter(({ page, link }) => {
    const [file, anchor] = link.split('#');
    const target = file ? join(dirname(page), file) : page;
    return !existsSync(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
  });
  expect(links).toContainEqual({ page: 'README.md', link: 'docs/operator.md' });
  expect(broken).toEqual([]);
});

it('names only source files that exist', () => {
  const paths = manual.flatMap((page) =>
    found(read(page), /`((?:src|machines|test|scripts|deploy)\/[\w./-]+)`/g),
  );
  expect(paths).toContain('src/line/engine.ts');
  expect(paths.filter((path) => !existsSync(path))).toEqual([]);
});

it('has every page that the code names', () => {
  const files = ['src', 'machines', 'scripts', 'deploy'].flatMap((folder) =>
    under(folder, /\.(tsx?|mjs|sh|yaml|service)$/),
  );
  const paths = [...files, 'biome.json'].flatMap((file) =>
    found(read(file), /\b(docs\/[\w/.-]+\.(?:md|json))/g),
  );
  expect(paths).toContain('docs/architecture.md');
  expect(paths.filter((path) => !existsSync(path))).toEqual([]);
});
