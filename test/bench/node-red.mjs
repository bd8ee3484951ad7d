// The Node-RED flow that a plant might build instead of using Rollcall. It reads from TCP, checks the code and writes
// the pin in a function node, appends to a file, and publishes over MQTT.
import { execFileSync } from 'node:child_process';
import { existsSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { SCRATCH, start, until } from './rig.mjs';

export const VERSION = '4.1.18';
const MAIN = join(SCRATCH, `node-red-${VERSION}/node_modules/node-red/red.js`);

// Only defects are published, which makes the flow as fast as it can be.
const CHECK = `
const number = msg.payload[0] === 'X' ? 0 : Number(msg.payload.slice(2));
const isGood = number === 0 || number === context.get('due');
if (!isGood) global.get('pin').writeSync(0);
context.set('due', number + 1);
return [msg, isGood ? null : { payload: JSON.stringify({ type: 'fault', code: msg.payload }) }];`;

function flowOf({ readerPort, brokerPort }, log) {
  const topic = (name) => `rollcall/bench/${name}`;
  const nodes = {
    scanner: {
      type: 'tcp in',
      server: 'client',
      host: '127.0.0.1',
      port: readerPort,
      datamode: 'stream',
      datatype: 'utf8',
      newline: '\\r',
      wires: [['check']],
    },
    check: { type: 'function', func: CHECK, outputs: 2, wires: [['log'], ['event']] },
    log: {
      type: 'file',
      filename: log,
      filenameType: 'str',
      appendNewline: true,
      overwriteFile: 'false',
      encoding: 'none',
      wires: [[]],
    },
    event: { type: 'mqtt out', topic: topic('event'), qos: '1', broker: 'broker' },
    command: { type: 'mqtt in', topic: topic('command'), qos: '1', broker: 'broker', wires: [['resume']] },
    resume: { type: 'function', func: "global.get('pin').writeSync(1);", outputs: 0, wires: [] },
  };
  return [
    { id: 'tab', type: 'tab', label: 'line' },
    {
      id: 'broker',
      type: 'mqtt-broker',
      broker: '127.0.0.1',
      port: brokerPort,
      birthTopic: topic('availability'),
      birthPayload: 'online',
    },
    ...Object.entries(nodes).map(([id, node]) => ({ id, z: 'tab', x: 0, y: 0, ...node })),
  ];
}

export function installNodeRed() {
  if (existsSync(MAIN)) return;
  console.log(`Installing Node-RED ${VERSION} into ${SCRATCH}.`);
  execFileSync('npm', [
    'install',
    '--silent',
    '--prefix',
    join(SCRATCH, `node-red-${VERSION}`),
    `node-red@${VERSION}`,
  ]);
}

export function nodeRed(rig, gpio) {
  const log = join(rig.folder, 'scans.log');
  const settings = {
    uiHost: '127.0.0.1',
    uiPort: rig.pagePort,
    flowFile: 'flow.json',
    credentialSecret: false,
    telemetry: { enabled: false },
  };
  const pin = `new (require(${JSON.stringify(resolve('node_modules/onoff'))}).Gpio)(${gpio}, 'low')`;
  writeFileSync(join(rig.folder, 'flow.json'), JSON.stringify(flowOf(rig, log)));
  writeFileSync(join(rig.folder, 'package.json'), '{}');
  writeFileSync(
    join(rig.folder, 'settings.js'),
    `module.exports = { ...${JSON.stringify(settings)}, functionGlobalContext: { pin: ${pin} } };`,
  );
  return {
    launch: (own) =>
      start(process.execPath, [MAIN, '--userDir', rig.folder], { env: { ...process.env, ...own } }),
    ready: () => until(() => rig.socket && rig.heard.availability === 'online'),
    resume: () => rig.command({}),
    recorded: (scans) =>
      until(() => statSync(log, { throwIfNoEntry: false })?.size >= scans * 'NN0001\n'.length),
  };
}
