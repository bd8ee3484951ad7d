// Builds dist: the program, its threads, the page and the reports' font. Bundling is what makes it start quickly on an
// SD card, and each command still loads only its own chunks.
import { chmodSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { unbundled } from './unbundled.mjs';

const common = { bundle: true, format: 'esm', metafile: true, logLevel: 'warning' };

rmSync('dist', { recursive: true, force: true });
const results = await Promise.all([
  build({
    ...common,
    entryPoints: {
      main: 'src/cli/main.ts',
      'journal-thread': 'src/record/journal/worker.ts',
      'workbook-thread': 'src/base/files/workbook/worker.ts',
      'page-thread': 'src/ui/line-server/worker.ts',
      'setup-thread': 'src/setup/worker.ts',
      'backup-thread': 'src/setup/backup/journal-worker.ts',
      'report-thread': 'src/ui/line-server/report-worker.ts',
    },
    outdir: 'dist',
    platform: 'node',
    target: 'node20',
    splitting: true,
    // V8 keeps the text of every source in memory, so it is made short. Names are kept, for the sake of stack traces.
    minifySyntax: true,
    minifyWhitespace: true,
    lineLimit: 200,
    legalComments: 'none',
    external: unbundled,
    banner: {
      js: "import { createRequire as requireFor } from 'node:module'; const require = requireFor(import.meta.url);",
    },
  }),
  build({
    ...common,
    entryPoints: { line: 'src/ui/page/line/main.tsx', plant: 'src/ui/page/plant/main.tsx' },
    outdir: 'dist/page',
    minify: true,
    target: ['chrome110', 'firefox115', 'safari16'],
  }),
]);
chmodSync('dist/main.js', 0o755);
cpSync('src/devices/pins/dead-man.sh', 'dist/dead-man.sh');
for (const entry of readdirSync('src/locales', { withFileTypes: true }))
  if (entry.isDirectory() && entry.name !== 'en')
    cpSync(`src/locales/${entry.name}`, `dist/locales/${entry.name}`, { recursive: true });
cpSync('src/ui/page/index.html', 'dist/page/index.html');
for (const file of ['DejaVuSansCondensed.ttf', 'DejaVuSansCondensed-Bold.ttf'])
  cpSync(`node_modules/dejavu-fonts-ttf/ttf/${file}`, `dist/fonts/${file}`);

const inputs = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
const bundled = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
const notices = [...bundled, 'node_modules/dejavu-fonts-ttf'].sort().map((folder) => {
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  const file = readdirSync(folder).find((one) => /^licen[cs]e/i.test(one));
  return `== ${name} ${version} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, 'utf8') : ''}`;
});
writeFileSync('dist/THIRD-PARTY.txt', notices.join('\n'));
