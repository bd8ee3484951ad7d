import type * as z from 'zod';
import type { Message, Wording } from '../../../../machines/message.ts';
import type { Layout } from '../../../codes/keyboard-layouts.ts';
import type { FreshScans } from '../../../devices/scanner/recent-scans.ts';
import type { GpioSettings, PinName, PinSettings } from '../../../settings/gpio-schema.ts';
import type { Role } from '../../../settings/roles.ts';
import type { Protocol } from '../../../settings/scanner-modes.ts';
import type { scannerSchema } from '../../../settings/scanner-schema.ts';
import type { TableSettings } from '../../../settings/table-schema.ts';

/** A scanner's settings, as a file would give them. */
export type ScannerChoice = z.input<typeof scannerSchema>;

export interface FoundScanner {
  name: string;
  modes: (Protocol | 'serial')[];
  scanner: ScannerChoice;
}

/** One way to read what arrived, and the settings that read it so. */
export interface Reading {
  /** With control characters spelled out. */
  text: string;
  scanner: ScannerChoice;
  /** The keyboard layouts that all give this text. */
  layouts: Layout[];
}

export interface Sample {
  /** Counts up. */
  id: number;
  /** With control characters spelled out. */
  arrived: string;
  /** The likeliest first. None if it is garbled. */
  readings: Reading[];
}

export type PinChoices = Partial<Record<PinName, PinSettings>>;

export type MarkTiming = Pick<NonNullable<GpioSettings['mark']>, 'after' | 'pulseMs'>;

export interface PinsNow {
  driver: GpioSettings['driver'];
  pins: PinChoices;
  marker: MarkTiming;
  table: TableSettings | null;
  uses: { name: PinName; isOutput: boolean }[];
  /** Why no real pin can be driven. */
  chipProblem: Message | null;
  /** The pins are those of a Pi's header. */
  hasHeader: boolean;
}

export interface DeviceCalls {
  /** Reads the scanner of the present settings, for as long as this is asked again. */
  'devices.scans'(input: { after: number | null }): FreshScans & { problem: Wording | null };
  'devices.scanners'(input: object): { present: ScannerChoice; found: FoundScanner[] };
  /** Listens to a scanner for as long as this is asked again, and gives the last thing that it sent. */
  'devices.tryScanner'(input: { scanner: ScannerChoice }): { problem: Wording | null; sample: Sample | null };
  'devices.saveScanner'(input: { scanner: ScannerChoice }): null;
  'devices.pins'(input: object): PinsNow;
  /** Whether the machine could run while the Pi boots. */
  'devices.runsAtBoot'(input: PinSettings): boolean;
  /** Answers when the output is off again. The run output needs `isMachineClear`. */
  'devices.testOutput'(input: PinSettings & { name: PinName; isMachineClear?: boolean | undefined }): null;
  'devices.readInput'(input: PinSettings): boolean;
  /** `marker` and `table` stay as they are if they are left out. */
  'devices.savePins'(
    input: Pick<PinsNow, 'driver' | 'pins'> & {
      marker?: MarkTiming | undefined;
      table?: TableSettings | null | undefined;
    },
  ): null;
}

export interface BrokerForm {
  /** A URL, or a host with or without a port. */
  address: string;
  username: string;
  /** Empty keeps the one on file. */
  password: string;
  /** An upload, the one on file, or none. */
  ca: { upload: string } | 'keep' | null;
  commandRole: Role | null;
}

export interface BrokerCalls {
  'broker.read'(input: object): Omit<BrokerForm, 'password'> & { hasPassword: boolean };
  'broker.test'(input: BrokerForm): { isGood: boolean; finding: Message };
  /** A line that runs is restarted. Null takes the broker out. */
  'broker.save'(input: { broker: BrokerForm | null }): null;
}
