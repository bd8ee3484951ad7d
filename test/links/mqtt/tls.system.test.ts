import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { freePort } from '../../support/port.ts';
import { rollcall } from '../../support/program.ts';
import { scratch, scratchFile } from '../../support/scratch.ts';
import { setUpRig } from '../../support/system/rig.ts';

const PASSWORD = 'correct horse 42';

/** A rig whose broker demands a password, and a client certificate that a private CA has signed. */
async function secureRig(changes = () => ({})) {
  const cwd = scratch();
  const file = (name) => join(cwd, name);
  const certify = (name, more = '') => {
    const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${name} -keyout ${name}.key -out ${name}.pem`;
    execFileSync('openssl', `${request} ${more}`.trim().split(' '), { cwd, stdio: 'ignore' });
  };
  certify('ca');
  certify('stranger');
  certify('broker', '-CA ca.pem -CAkey ca.key -addext subjectAltName=IP:127.0.0.1');
  certify('line', '-CA ca.pem -CAkey ca.key');
  execFileSync('mosquitto_passwd', ['-b', '-c', file('users'), 'line-1', PASSWORD]);
  const port = await freePort();
  const brokerConfig = `listener ${port} 127.0.0.1\nrequire_certificate true\npassword_file ${file('users')}
cafile ${file('ca.pem')}\ncertfile ${file('broker.pem')}\nkeyfile ${file('broker.key')}`;
  const mqtt = {
    url: `mqtts://127.0.0.1:${port}`,
    username: 'line-1',
    passwordFile: scratchFile('password', `${PASSWORD}\r\n`),
    caFile: file('ca.pem'),
    certFile: file('line.pem'),
    keyFile: file('line.key'),
    ...changes(file),
  };
  return setUpRig({ mqtt }, { brokerConfig });
}

it('connects with a private CA, a client certificate and a password, and logs no secret', async () => {
  const rig = await secureRig();
  await rig.run('XX1 1', { DEBUG: 'mqttjs*' });
  await rig.plant.until({ good: 1 });
  await rig.kill('SIGTERM');
  expect(rig.program.output).not.toMatch(/horse|PRIVATE KEY/);
});

it.each([
  ['a wrong password', () => ({ passwordFile: scratchFile('password', 'wrong horse') }), /Not authorized/],
  ['a broker that another CA signed', (file) => ({ caFile: file('stranger.pem') }), /certificate/],
  ['no client certificate', () => ({ certFile: undefined, keyFile: undefined }), /No connection/],
])('says why it cannot connect with %s', async (_, changes, why) => {
  const rig = await secureRig(changes);
  rig.launch();
  await rig.says(why);
  expect(rig.program.output).not.toContain('horse');
  expect(rig.plant.seen.availability).toEqual([]);
});

it.each([
  [(file) => ({ passwordFile: file('absent') }), /mqtt.passwordFile: .*no such file/],
  [(file) => ({ caFile: file('line.key') }), /mqtt.caFile: .*PEM file/],
  [(file) => ({ keyFile: file('ca.key') }), /mqtt.certFile and keyFile: .*mismatch/],
])('refuses to start with a file that will not do (%#)', async (changes, message) => {
  const rig = await secureRig(changes);
  expect(rollcall(['run', '--config', rig.config])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});

it('reports over WebSockets', async () => {
  const port = await freePort();
  const brokerConfig = `listener ${port} 127.0.0.1\nprotocol websockets\nsocket_domain ipv4\nallow_anonymous true`;
  const rig = await setUpRig({ mqtt: { url: `ws://127.0.0.1:${port}` } }, { brokerConfig });
  await rig.run('XX1 1');
  await rig.plant.until({ good: 1 });
  expect(rig.plant.state().scans).toBe(2);
});
