// Lists the packages that cannot be bundled into dist, because they look for native code or data in their own folders.
// When it is run as a script, it prints their folders and those of all their dependencies.
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const unbundled = ['better-sqlite3', 'node-hid', 'onoff', 'serialport', 'pdfkit', 'fontkit'];

/** These are needed only while a package is being installed. */
const INSTALLERS = ['prebuild-install', 'nan', 'node-addon-api'];

function gather(name, from, folders) {
  let parent = from;
  while (parent && !existsSync(`${parent}node_modules/${name}`))
    parent = parent.slice(0, parent.lastIndexOf('node_modules/'));
  const folder = `${parent}node_modules/${name}`;
  if (folders.has(folder) || INSTALLERS.includes(name)) return;
  folders.add(folder);
  const { dependencies = {} } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  for (const other of Object.keys(dependencies)) gather(other, `${folder}/`, folders);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const folders = new Set();
  for (const name of unbundled) gather(name, '', folders);
  console.log([...folders].join('\n'));
}
