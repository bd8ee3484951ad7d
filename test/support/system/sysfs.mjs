import { chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';

const ROOT = '/sys/class/gpio';

/**
 * Puts plain files in place of the kernel's GPIO interface. Outputs work on them, but inputs do not, because a file
 * gives no interrupts.
 */
export function fakeSysfs({ label = 'pinctrl-bcm2711', base = 512 } = {}) {
  if (!process.env.ROLLCALL_FAKE_SYSFS)
    throw new Error('This needs the mount namespace of test/support/system/with-sysfs.');
  const folder = (name, files) => {
    mkdirSync(`${ROOT}/${name}`, { recursive: true });
    for (const [file, value] of Object.entries(files)) writeFileSync(`${ROOT}/${name}/${file}`, `${value}\n`);
  };
  rmSync(ROOT, { recursive: true, force: true });
  folder('.', { export: '' });
  folder(`gpiochip${base}`, { label, base, ngpio: 54 });
  for (let pin = 0; pin < 28; pin++)
    folder(`gpio${base + pin}`, { value: 0, direction: 'in', active_low: 0 });
  const path = (pin, file = 'value') => `${ROOT}/gpio${base + pin}/${file}`;
  return {
    path,
    level: (pin) => Number(readFileSync(path(pin), 'utf8')[0]),
    force: (pin, level) => writeFileSync(path(pin), String(level), { flag: 'r+' }),
    unexport: (pin) => rmSync(`${ROOT}/gpio${base + pin}`, { recursive: true }),
    /** The pin that was last written to `export`. */
    asked: () => Number.parseInt(readFileSync(`${ROOT}/export`, 'utf8'), 10) - base,
    /** Does the kernel's part of an export. The pin's files then exist, but are read-only. */
    create(pin, value = 0) {
      mkdirSync(`${ROOT}/gpio${base + pin}`);
      for (const [file, text] of Object.entries({ active_low: 0, direction: 'in', value }))
        writeFileSync(path(pin, file), `${text}\n`, { mode: 0o444 });
    },
    /** Does udev's part of an export, which is to make the pin's files writable. */
    grant(pin, files = ['value', 'direction', 'active_low'], mode = 0o664) {
      for (const file of files) chmodSync(path(pin, file), mode);
    },
    removeChip: () => rmSync(`${ROOT}/gpiochip${base}`, { recursive: true }),
  };
}
