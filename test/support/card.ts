/** A line's folder with its users, and the Set-up tab's calls on it, without a running controller. */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { hashPin, writeUsers } from '../../src/settings/users.ts';
import { backupHandlers } from '../../src/setup/backup/handlers.ts';
import { answererOf } from '../../src/setup/calls.ts';
import { brokerHandlers } from '../../src/setup/devices/broker-handlers.ts';
import { storageHandlers } from '../../src/setup/storage/handlers.ts';
import { technicianHandlers } from '../../src/setup/technician/handlers.ts';
import { settingsHandlers } from '../../src/setup/technician/settings-handlers.ts';
import { Transfers } from '../../src/setup/transfers.ts';
import { scratch } from './scratch.ts';

export const JOURNAL = gunzipSync(readFileSync('test/fixtures/released/replaced.db.gz'));
export const DEVICES = 'scanner: { type: hid }\ngpio: { driver: simulated, run: { pin: 17 } }\n';

const user = async (name, role, pin) => ({ name, role, pin: await hashPin(pin), slate: name });
export const [lead, lab, fitter] = await Promise.all([
  user('lead', 'supervisor', '90210'),
  user('lab', 'quality', '8150'),
  user('fitter', 'supervisor', '1357'),
]);

export function write(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export async function card(files, users, noLine, port = 8080, moreHandlers = {}) {
  const folder = write(scratch(), files);
  const [config, dataDir] = [join(folder, 'line.yaml'), join(folder, 'data')];
  await writeUsers(dataDir, users);
  const places = { config, dataDir, stateDir: folder, noLine, address: { host: '127.0.0.1', port } };
  const handlers = {
    ...backupHandlers,
    ...brokerHandlers,
    ...settingsHandlers,
    ...storageHandlers,
    ...technicianHandlers,
  };
  const answer = answererOf({ ...handlers, ...moreHandlers }, places, async () => true);
  const ask = (name, input = {}) => answer({ name, input, author: users[0], sender: '' });
  const transfers = new Transfers(dataDir);
  const upload = (bytes) => transfers.receive(null, 0, bytes);
  return {
    ...{ folder, config, dataDir, places, ask, upload },
    make: async (passphrase) =>
      readFileSync(await transfers.collect((await ask('backup.make', { passphrase })).file.id)),
    restore: async (bytes, passphrase) => ask('backup.restore', { upload: await upload(bytes), passphrase }),
    async editText(edit) {
      const { version, text } = await ask('settings.read');
      return ask('settings.write', { version, text: edit(text) });
    },
  };
}

export const freshCard = () => card({}, [fitter], 'first-run', 9090);
