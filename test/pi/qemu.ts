import { once } from 'node:events';
import { connect } from 'node:net';
import { strokeOf } from '../../src/codes/keyboard-layouts.ts';

const GPIO_LEVELS = '0x3f200034';

const keyNames = { 40: 'ret' };
const keyName = (key) => keyNames[key] ?? 'abcdefghijklmnopqrstuvwxyz1234567890'[key - 4];

/** Connects to QEMU's monitor, through which a test can read a guest's pins and type on its keyboard. */
export async function attachMonitor(path) {
  const socket = connect(path);
  let received = '';
  socket.on('error', () => {});
  socket.on('data', (text) => {
    received += text;
  });
  async function prompt() {
    while (!received.endsWith('(qemu) ')) await once(socket, 'data');
    const text = received;
    received = '';
    return text;
  }
  function monitor(command) {
    socket.write(`${command}\n`);
    return prompt();
  }
  await prompt();
  return {
    monitor,
    /** Reads the pin's level from the emulated chip's register, and not through the guest's software. */
    async level(pin) {
      const [, levels] = /: (0x[0-9a-f]{8})/.exec(await monitor(`xp /1wx ${GPIO_LEVELS}`));
      return (Number(levels) >>> pin) & 1;
    },
    /** Types on the emulated USB keyboard that was plugged in last. */
    async type(text) {
      for (const character of text) {
        const { key, shift } = strokeOf('us', character);
        await monitor(`sendkey ${shift ? 'shift-' : ''}${keyName(key)} 20`);
      }
    },
  };
}
