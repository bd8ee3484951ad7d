/** Flashes the released image onto an emulated card, and boots a Pi from it under QEMU. */
import { execFile, execFileSync } from 'node:child_process';
import { createWriteStream, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import { version } from '../../src/base/version.ts';
import { attachMonitor } from '../pi/qemu.ts';
import { freePort } from '../support/port.ts';
import { launch } from '../support/program.ts';
import { scratch } from '../support/scratch.ts';

export const RELEASE = `release/rollcall-${version}`;
/** Addresses in QEMU's private network that lead to the test's servers on loopback. The Pi can reach nothing else. */
export const [BROKER, READER] = ['10.0.2.100', '10.0.2.101'];
/** An address that a test can give the Pi instead of the one from DHCP. */
export const FIXED_ADDRESS = '10.0.2.77';
export const SCANNER = 'usb-kbd,id=scanner,serial=S1';
/** Under emulation, code that runs for the first time blocks the main thread for many seconds. */
export const GUARD_MS = 15_000;
const SLOW_SERVICE = btoa('[Service]\nWatchdogSec=120\nTimeoutStartSec=900\nTimeoutStopSec=300\n');
/** On a busy machine, the emulated Pi also needs more than systemd's 90 s to find its own partitions. */
const PATIENCE = [
  'systemd.default_device_timeout_sec=900',
  'systemd.default_timeout_start_sec=900',
  `systemd.set_credential_binary=systemd.unit-dropin.rollcall.service:${SLOW_SERVICE}`,
].join(' ');

/** Prints a line of progress, since these tests take a long time. */
export const step = (name) => console.info(`${Math.round(performance.now() / 1000)} s: ${name}`);

/** Puts the released image on a 4 GiB card. `read` and `write` work on its boot partition, as a PC would. */
export function flash() {
  const folder = scratch();
  const path = join(folder, 'card.img');
  execFileSync('sh', [
    '-c',
    'xz -dc "$0" | dd of="$1" bs=4M conv=sparse status=none && truncate -s 4G "$1"',
    `${RELEASE}.img.xz`,
    path,
  ]);
  const mtools = (tool, args, input) =>
    execFileSync(tool, ['-i', `${path}@@4M`, ...args], { input, maxBuffer: 2 ** 28 });
  execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-C', 'test', '-f', join(folder, 'key')]);
  return {
    folder,
    path,
    mtools,
    publicKey: readFileSync(join(folder, 'key.pub'), 'utf8').trim(),
    read: (name) => String(mtools('mtype', [`::${name}`])),
    write: (name, content) => mtools('mcopy', ['-o', '-', `::${name}`], content),
  };
}

/** Does the firmware's part, which QEMU lacks: it loads the files that config.txt names, from the card. */
function loadSystem(card) {
  const setting = (pattern) => pattern.exec(card.read('config.txt'))[1];
  const prefix = setting(/^os_prefix=(\S+)/m);
  const names = [setting(/^kernel=(\S+)/m), setting(/^initramfs (\S+)/m), 'bcm2837-rpi-3-b.dtb'];
  card.mtools('mcopy', ['-n', ...names.map((name) => `::${prefix}${name}`), card.folder]);
  const [kernel, initrd, dtb] = names.map((name) => join(card.folder, name));
  // The Bluetooth chip would take QEMU's UART, and QEMU's watchdog resets the board as soon as it is started.
  execFileSync('fdtput', ['-r', dtb, '/soc/serial@7e201000/bluetooth', '/soc/watchdog@7e100000']);
  // The serial port becomes the console, where the test can read it. The kernel's hardening only slows the emulator.
  const append = `${card
    .read(`${prefix}cmdline.txt`)
    .trim()
    .replace(/console=ttyS1\S* /, '')} console=ttyAMA0 maxcpus=2 mitigations=off init_on_alloc=0 ${PATIENCE}`;
  return ['-kernel', kernel, '-initrd', initrd, '-dtb', dtb, '-append', append];
}

const leadOut = (from, port) => `guestfwd=tcp:${from}-cmd:socat - TCP:127.0.0.1:${port}`;

export const slowly = { interval: 2000 };

/** Waits for the page. Its thread has a low priority, so under emulation it is ready long after the line. */
export async function pageOf({ url }) {
  const isUp = () => fetch(url, { signal: AbortSignal.timeout(5000) }).then(({ ok }) => ok, String);
  await expect.poll(isUp, slowly).toBe(true);
}

export async function powerOn(card, { broker, reader, address = '10.0.2.15' } = {}) {
  const socket = join(scratch(), 'monitor');
  const [pagePort, fixedPort, sshPort] = [await freePort(), await freePort(), await freePort()];
  const network = [
    'user,id=lan,restrict=on',
    `hostfwd=tcp:127.0.0.1:${pagePort}-${address}:8080`,
    `hostfwd=tcp:127.0.0.1:${sshPort}-${address}:22`,
    `hostfwd=tcp:127.0.0.1:${fixedPort}-${FIXED_ADDRESS}:8080`,
    ...(broker ? [leadOut(`${BROKER}:1883`, broker.port)] : []),
    ...(reader ? [leadOut(`${READER}:${reader.settings.port}`, reader.settings.port)] : []),
  ];
  const qemu = launch('qemu-system-aarch64', [
    ...'-M raspi3b -display none -serial stdio -device usb-net,netdev=lan'.split(' '),
    ...loadSystem(card),
    ...['-drive', `file=${card.path},if=sd,format=raw`, '-device', SCANNER],
    ...['-monitor', `unix:${socket},server,nowait`, '-netdev', network.join()],
  ]);
  // A boot takes minutes. This file shows how far it has come.
  qemu.child.stdout.pipe(createWriteStream('.cache/image/console.log'));
  await expect.poll(() => existsSync(socket)).toBe(true);
  const options = [
    'BatchMode=yes',
    'StrictHostKeyChecking=accept-new',
    'HostKeyAlias=card',
    `UserKnownHostsFile=${card.folder}/known`,
    'ConnectTimeout=120',
  ];
  const ssh = [
    '-F',
    'none',
    '-q',
    '-i',
    join(card.folder, 'key'),
    '-p',
    sshPort,
    ...options.flatMap((option) => ['-o', option]),
    'root@127.0.0.1',
  ];
  return {
    ...(await attachMonitor(socket)),
    url: `http://127.0.0.1:${pagePort}/`,
    fixedUrl: `http://127.0.0.1:${fixedPort}/`,
    sshPort,
    console: () => qemu.output,
    exited: qemu.exited,
    pullPlug: () => qemu.kill('SIGKILL'),
    async sh(command, input = '') {
      const running = promisify(execFile)('ssh', [...ssh, command]);
      running.child.stdin.end(input);
      return (
        await running.catch((error) =>
          expect.fail(`${command}: ${error.code}\n${error.stdout}${error.stderr}`),
        )
      ).stdout.trim();
    },
  };
}
