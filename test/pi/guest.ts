/** Boots the emulated Pi that `build-guest` has built, and runs commands on it. */
import { join } from 'node:path';
import { expect } from 'vitest';
import { launch } from '../support/program.ts';
import { scratch } from '../support/scratch.ts';
import { attachMonitor } from './qemu.ts';

const BUILD = '.cache/pi';
/**
 * An address in QEMU's private network that leads to the test's broker on loopback. The guest can reach nothing else.
 */
const BROKER = '10.0.2.100';

const machines = {
  pi3: `-M raspi3b -dtb ${BUILD}/pi3.dtb -device usb-kbd -device usb-net,netdev=lan`,
  // QEMU cannot drive the Pi's input pins. On this generic board, its command `system_powerdown` pulses GPIO line 3.
  virt: '-M virt -cpu cortex-a53 -m 1G -smp 2 -device qemu-xhci -device usb-net,netdev=lan',
};

/** Boots Linux under QEMU, with a shell on its console and QEMU's monitor beside it. */
export async function boot(machine, broker, { card = '', cores = 2 } = {}) {
  const socket = join(scratch(), 'monitor');
  const qemu = launch('qemu-system-aarch64', [
    ...`${machines[machine]} -kernel ${BUILD}/vmlinuz -initrd ${BUILD}/initrd -display none -serial stdio`.split(
      ' ',
    ),
    ...['-append', `console=ttyAMA0 console=ttyAMA1 loglevel=1 maxcpus=${cores}`],
    ...['-monitor', `unix:${socket},server,nowait`],
    ...[
      '-netdev',
      `user,id=lan,restrict=on,guestfwd=tcp:${BROKER}:1883-cmd:socat - TCP:127.0.0.1:${broker.port}`,
    ],
    ...(card ? ['-drive', `file=${card},if=sd,format=raw`] : []),
  ]);
  await expect.poll(() => qemu.output).toContain('guest is up');

  let commands = 0;
  const guest = {
    console: () => qemu.output,
    pullPlug: () => qemu.kill('SIGKILL'),
    ...(await attachMonitor(socket)),
    /** Runs a line in the guest's shell, and returns what it printed. */
    async sh(command) {
      const start = qemu.output.length;
      const done = new RegExp(`command ${++commands} ended with (\\d+)`);
      qemu.child.stdin.write(`${command}; echo "command ${commands} ended with $?"\n`);
      await expect.poll(() => qemu.output.slice(start)).toMatch(done);
      const [printed, status] = qemu.output.slice(start).split(done);
      expect(status, `${command}\n${printed}`).toBe('0');
      return printed.trim();
    },
    async put(path, content) {
      const pieces = Buffer.from(content)
        .toString('base64')
        .match(/.{1,2000}/g);
      await guest.sh(`: >${path}`);
      for (const piece of pieces) await guest.sh(`echo ${piece} | base64 -d >>${path}`);
    },
    async run(settings) {
      const mqtt = { url: `mqtt://${BROKER}`, commandRole: 'supervisor' };
      // An emulated core is many times slower than a Pi's, and shares a real one with whatever else runs.
      const gpio = { guardMs: Number(process.env.GUARD_MS ?? 15_000), ...settings.gpio };
      const journal = { maxLagMs: 60_000 };
      await guest.put(
        '/line.json',
        JSON.stringify({ line: 'line-1', dataDir: '/data/rollcall', mqtt, journal, ...settings, gpio }),
      );
      await guest.sh('rollcall run --config /line.json 3>&- 4>&- & controller=$!');
    },
  };
  await guest.sh(
    'until ip link set usb0 up 2>/dev/null; do sleep 0.2; done; ip addr add 10.0.2.15/24 dev usb0',
  );
  if (card)
    await guest.sh('until ls /dev/mmcblk? 2>/dev/null; do sleep 0.2; done; mount -t ext4 /dev/mmcblk? /data');
  return guest;
}
