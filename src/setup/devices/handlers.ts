/** The calls that need the scanner or the pins to themselves, and so are answered only while no line runs. */
import { systemClock } from '../../base/clock.ts';
import type { Places } from '../../ui/setup/api.ts';
import type { DeviceCalls } from '../../ui/setup/calls/devices.ts';
import type { Handlers } from '../calls.ts';
import { PinBench } from './pin-bench.ts';
import { pinHandlers } from './pin-handlers.ts';
import { ScannerBench } from './scanner-bench.ts';
import { scannerHandlers } from './scanner-handlers.ts';

export function openDeviceTests(places: Places): {
  handlers: Handlers<DeviceCalls>;
  close(): Promise<void>;
} {
  const [scanner, pins] = [new ScannerBench(systemClock), new PinBench(places.dataDir)];
  return {
    handlers: { ...scannerHandlers(scanner), ...pinHandlers(pins) },
    close: async () => void (await Promise.all([scanner.close(), pins.close()])),
  };
}
