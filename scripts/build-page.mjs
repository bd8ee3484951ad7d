// Bundles the pages for the browser, and puts the reports' font beside them.
import { cpSync } from 'node:fs';
import { build } from 'esbuild';

await build({
  entryPoints: { line: 'src/page/main.tsx' },
  outdir: 'dist/page',
  bundle: true,
  minify: true,
  format: 'esm',
  target: ['chrome110', 'firefox115', 'safari16'],
  logLevel: 'warning',
});
cpSync('src/page/index.html', 'dist/page/index.html');
for (const file of ['ttf/DejaVuSansCondensed.ttf', 'ttf/DejaVuSansCondensed-Bold.ttf', 'LICENSE'])
  cpSync(`node_modules/dejavu-fonts-ttf/${file}`, `dist/fonts/${file.replace('ttf/', '')}`);
