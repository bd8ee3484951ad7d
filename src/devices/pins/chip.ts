/** Finds the GPIO controller of the Pi's header. */

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { message } from '../../../machines/message.ts';
import { UserError } from '../../base/errors.ts';

/** The labels of the header's GPIO controller on a Pi 3, 4 and 5. */
export const PI_LABELS = ['pinctrl-bcm2835', 'pinctrl-bcm2711', 'pinctrl-rp1'];

export const GPIO_ROOT = '/sys/class/gpio';

export interface Chip {
  label: string;
  /** The kernel's number for the chip's pin 0. It is 512 or more since Linux 6.6. */
  base: number;
  lines: number;
}

export function findChip(label?: string, root = GPIO_ROOT): Chip {
  const names = existsSync(root) ? readdirSync(root).filter((name) => name.startsWith('gpiochip')) : [];
  const chips = names.map((name): Chip => {
    const read = (file: string): string => readFileSync(join(root, name, file), 'utf8').trim();
    return { label: read('label'), base: Number(read('base')), lines: Number(read('ngpio')) };
  });
  const labels = label === undefined ? PI_LABELS : [label];
  const chip = chips.find((candidate) => labels.includes(candidate.label));
  if (chip) return chip;
  const sought = { labels: labels.join(' or '), folder: root };
  const found = chips.map((other) => other.label).join(', ');
  throw new UserError(
    chips.length > 0 ? message('gpio.otherChips', { ...sought, found }) : message('gpio.noChips', sought),
  );
}
