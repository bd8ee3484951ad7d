/** The calls that test and save the scanner, the pins and the broker. */
import type * as z from 'zod';
import type { Message } from '../../../../machines/message.ts';
import type { Layout } from '../../../codes/keyboard-layouts.ts';
import type { FreshScans } from '../../../devices/scanner/recent-scans.ts';
import type { GpioSettings, PinName, PinSettings } from '../../../settings/gpio-schema.ts';
import type { Role } from '../../../settings/roles.ts';
import type { Protocol } from '../../../settings/scanner-modes.ts';
import type { scannerSchema } from '../../../settings/scanner-schema.ts';
import type { TableSettings } from '../../../settings/table-schema.ts';

/** A scanner's settings as they are written in the file, without defaults. */
export type ScannerChoice = z.input<typeof scannerSchema>;

/** The settings that say where a scanner of some type is found. */
export const addressKeys = [
  'vendorId',
  'productId',
  'serialNumber',
  'path',
  'host',
  'port',
  'listen',
  'from',
];

/** The settings of a scanner that the screen has no field for, and that a test scan need not reveal. */
export const carriedKeys = ['separator', 'heartbeat', 'repeatMs', 'inView', 'idleMs'] as const;
export type CarriedKey = (typeof carriedKeys)[number];

/** A setting that `scanner` leaves out keeps its present value, unless `isFresh` is set. */
export interface ChosenScanner {
  scanner: ScannerChoice;
  isFresh?: boolean | undefined;
}

export interface FoundScanner {
  name: string;
  modes: (Protocol | 'serial')[];
  scanner: ScannerChoice;
}

/** One way to decode what the scanner sent, with the settings that decode it that way. */
export interface Reading {
  /** The code, with its control characters spelled out. */
  text: string;
  scanner: ScannerChoice;
  /** The keyboard layouts that all give this text. */
  layouts: Layout[];
}

export interface Sample {
  /** Each new sample has a higher id. */
  id: number;
  /** Everything that the scanner sent, with control characters spelled out. */
  arrived: string;
  /** The likeliest reading comes first. The list is empty if what arrived is garbled. */
  readings: Reading[];
}

export type PinChoices = Partial<Record<PinName, PinSettings>>;

export type MarkTiming = Pick<NonNullable<GpioSettings['mark']>, 'after' | 'pulseMs'>;

export interface PinsNow {
  driver: GpioSettings['driver'];
  pins: PinChoices;
  /** The timing of the marking device. */
  marker: MarkTiming;
  table: TableSettings | null;
  uses: { name: PinName; isOutput: boolean }[];
  /** Why no real pin can be driven. */
  chipProblem: Message | null;
  /** Whether the pins are those of a Pi's 40-pin header, so that the page can draw it. */
  hasHeader: boolean;
}

export interface DeviceCalls {
  /** Gives the scans of the scanner in the settings. The scanner stays open for as long as the page keeps asking. */
  'devices.scans'(input: { after: number | null }): FreshScans & { problem: Message | null };
  'devices.scanners'(input: object): { present: ScannerChoice; found: FoundScanner[] };
  /** Gives the last thing that this scanner sent. The scanner stays open for as long as the page keeps asking. */
  'devices.tryScanner'(input: ChosenScanner): {
    problem: Message | null;
    sample: Sample | null;
    /** The settings that this scanner takes over from the present one. */
    carried: CarriedKey[];
  };
  'devices.saveScanner'(input: ChosenScanner): null;
  'devices.pins'(input: object): PinsNow;
  /** Whether the machine could run while the Pi boots. */
  'devices.runsAtBoot'(input: PinSettings): boolean;
  /**
   * Switches an output on briefly, and answers when it is off again. The run output is tested only with
   * `isMachineClear`.
   */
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
  /** An empty password keeps the stored one. */
  password: string;
  /** The CA certificate: a new upload, the stored one, or none. */
  ca: { upload: string } | 'keep' | null;
  commandRole: Role | null;
}

export interface BrokerCalls {
  'broker.read'(
    input: object,
  ): Omit<BrokerForm, 'password'> & { hasPassword: boolean; hasSparkplug: boolean };
  'broker.test'(input: BrokerForm): { isGood: boolean; finding: Message };
  /** Saves the broker, or removes it if `broker` is null. A running line is then restarted. */
  'broker.save'(input: { broker: BrokerForm | null }): null;
}
