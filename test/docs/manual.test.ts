import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { documents } from '../../scripts/contract.mjs';
import { examplesOf, filesUnder, manual, proseOf } from '../../scripts/manual.mjs';
import { recipePictures } from '../../scripts/recipe-pictures.mjs';
import { jsonSchemaOf, pages } from '../../scripts/reference.mjs';
import { program } from '../../src/cli/program.ts';
import { catalogOf } from '../../src/locales/languages.ts';
import { prepare } from '../../src/settings/jobs/library.ts';
import { loadJobFile, loadSettings } from '../../src/settings/load.ts';
import { settingsSchema } from '../../src/settings/schema.ts';
import { scratch, scratchFile } from '../support/scratch.ts';

/** The pages that somebody with a plain job reads. */
const FIRST_PAGES = 'buy wiring install tutorial recipes operator quality mqtt backup troubleshooting'
  .split(' ')
  .map((name) => `docs/${name}.md`);

const read = (path) => readFileSync(path, 'utf8');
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
  const generated = [...filesUnder('docs/reference', /./), ...filesUnder('docs/images', /^recipe-/)];
  expect(Object.fromEntries(generated.map((path) => [path, read(path)]))).toEqual({
    ...pages,
    ...recipePictures,
  });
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

const links = manual.flatMap((page) =>
  found(proseOf(page), /\]\((?!https?:)([^)]+)\)/g).map((link) => {
    const [file, anchor] = link.split('#');
    return { page, target: file ? join(dirname(page), file) : page, anchor };
  }),
);

it('has no link to a missing page, heading or picture', () => {
  const isBroken = ({ target, anchor }) =>
    !existsSync(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
  expect(links).toContainEqual({ page: 'README.md', target: 'docs/operator.md' });
  expect(links.filter(isBroken)).toEqual([]);
});

it('has no page or picture that nothing links to', () => {
  const linked = links.filter(({ page, target }) => page !== target).map(({ target }) => target);
  expect(filesUnder('docs', /\.(md|png|svg)$/).filter((path) => !linked.includes(path))).toEqual([]);
});

const hasYaml = (page) => examplesOf(page).some(({ kind }) => kind === 'yaml');

it.each(manual.filter(hasYaml))('loads every settings file and job in %s as it is printed', async (page) => {
  const folder = scratch();
  for (const { kind, file, text, lead } of examplesOf(page)) {
    const path = file && scratchFile(basename(file), text, folder);
    if (kind !== 'yaml') continue;
    expect(file, `"${lead}" must end with the file's name`).toBeDefined();
    const isSettings = file === 'line.yaml' || file === 'rollcall.yaml';
    const job = await prepare(isSettings ? loadSettings(path).job : loadJobFile(path));
    expect(job.count).toBeGreaterThan(0);
  }
});

/** The words of a command that the program does not know. */
function unknownIn(text) {
  let command = program;
  return text.split(' ').filter((word) => {
    if (word.startsWith('--')) return !command.options.some(({ long }) => long === word);
    if (command.commands.length === 0) return false;
    command = command.commands.find((each) => each.name() === word) ?? program;
    return command === program;
  });
}

it('names only commands and flags that exist', () => {
  const commands = manual
    .filter((page) => !page.startsWith('docs/reference'))
    .flatMap((page) => found(proseOf(page), /`rollcall ([^`]+)`/g));
  expect(commands).toContain('demo --order');
  expect(unknownIn('demo --orders')).toEqual(['--orders']);
  expect(commands.filter((command) => unknownIn(command).length > 0)).toEqual([]);
});

it.each(FIRST_PAGES)('names in %s only buttons and screens that the page has', (page) => {
  const texts = Object.values(catalogOf('en')).map((text) => String(text).toLowerCase());
  // Bold text that is a sentence, or that begins in lower case, is emphasis.
  const names = found(proseOf(page).replaceAll('\n', ' '), /\*\*(.+?)\*\*/g).filter((name) =>
    /^[A-Z].*[^.,]$/.test(name),
  );
  expect(names.filter((name) => !texts.includes(name.toLowerCase()))).toEqual([]);
});

it.each(FIRST_PAGES)('does not trouble the reader of %s with lanes, tables or Sparkplug', (page) => {
  expect(read(page)).not.toMatch(/\blanes?\b|splice table|sparkplug/i);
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
    filesUnder(folder, /\.(tsx?|mjs|sh|yaml|service)$/),
  );
  const paths = [...files, 'biome.json'].flatMap((file) =>
    found(read(file), /\b(docs\/[\w/.-]+\.(?:md|json))/g),
  );
  expect(paths).toContain('docs/architecture.md');
  expect(paths.filter((path) => !existsSync(path))).toEqual([]);
});
