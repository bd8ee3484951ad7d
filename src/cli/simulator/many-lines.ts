/**
 * Simulates many lines in one process, for the plant page and the benchmark. Each has a real controller and broker
 * link, and a journal in memory.
 */

import { codeAt, formatCode } from '../../../machines/job/codes.ts';
import type { Job } from '../../../machines/job/job.ts';
import { systemClock as clock } from '../../base/clock.ts';
import { Panel } from '../../devices/pins/panel.ts';
import { SimulatedPins } from '../../devices/pins/simulated.ts';
import type { Link } from '../../devices/scanner/scanner.ts';
import type { Line } from '../../line/line.ts';
import { Vitals } from '../../line/vitals.ts';
import { startLinks } from '../../links/links.ts';
import type { Disk, EventRow } from '../../record/journal/disk.ts';
import { assembleLine } from '../../service/assemble.ts';
import { JobLibrary } from '../../settings/jobs/library.ts';
import { type Settings, settingsSchema } from '../../settings/schema.ts';

const log = { info() {}, warn() {}, error() {} };

export interface ManyLinesSettings {
  url: string;
  names: string[];
  stickersPerSecond: number;
  /** For how many seconds a line runs between stops, on average. */
  runsForS: number;
  /** For how many seconds a line stays stopped, on average. */
  standsForS: number;
  /** Called when a scan has dropped this line's run output. */
  onStop?(line: string): void;
}

/** A disk that keeps nothing but the events that have not been sent to the broker yet. */
function memoryDisk(): Disk {
  let events: EventRow[] = [];
  return {
    open: async () => ({
      checkpoint: null,
      memory: null,
      ledger: { jobs: [], lists: [], pages: [] },
      lastEvent: 0,
      sentEvent: 0,
      lastCommand: 0,
      rollFloor: 0,
      commands: [],
      settings: [],
    }),
    async write(batch) {
      events = [...events, ...batch.events].filter(({ seq }) => seq > batch.sentEvent);
    },
    eventsAfter: async (after, limit) => events.filter(({ seq }) => seq > after).slice(0, limit),
    tidy: async () => {},
    close: async () => {},
  };
}

/** Yields the codes of one roll after another. When `next` is given true, a gap, a duplicate or a QC block follows. */
function* stickersOf(job: Job): Generator<string, never, boolean> {
  for (let roll = 1; ; roll++) {
    let wantsStop = yield formatCode(job, 'newRoll', roll % 10_000);
    for (let index = 0; index < job.count; index++) {
      const kind = wantsStop && index > 0 && index < job.count - 1 ? Math.floor(Math.random() * 3) : -1;
      if (kind === 0) index++;
      if (kind === 1) yield codeAt(job, index - 1);
      for (let number = 1; kind === 2 && number <= job.quality.size; number++)
        yield formatCode(job, 'quality', number);
      wantsStop = yield codeAt(job, index);
    }
  }
}

async function startLine(name: string, options: ManyLinesSettings): Promise<{ line: Line; tick(): void }> {
  const written = {
    line: name,
    scanner: { type: 'hid' },
    gpio: { driver: 'simulated', run: { pin: 17 } },
    mqtt: { url: options.url, commandRole: 'supervisor' },
  };
  const job = { count: 500 * (1 + Math.floor(Math.random() * 8)) };
  const settings: Settings = {
    ...settingsSchema.parse({ ...written, job }),
    dataDir: `/nowhere/${name}`,
    files: [],
  };
  const pins = new SimulatedPins();
  let scanner: Link | undefined;
  const line = assembleLine(settings, {
    pins,
    clock,
    log,
    panel: new Panel(pins, settings.gpio),
    disk: memoryDisk(),
    jobs: new JobLibrary(settings, settings.job),
    async connectScanner(link) {
      scanner = link;
      return { name: 'a simulated scanner', close: async () => {} };
    },
  });
  const vitals = new Vitals(line, settings, clock);
  await line.start();
  await startLinks(settings, { url: options.url, credentials: {} }, { line, vitals, clock, log });

  const stickers = stickersOf(settings.job);
  const resume = (): unknown =>
    line.commands.submit({ request: { action: 'resume' }, source: 'button', role: 'operator' });
  line.controller.on('decided', (event) => {
    if (event.type === 'stop' && event.reason !== 'operator')
      clock.after(options.standsForS * (500 + 1000 * Math.random()), resume);
  });
  resume();
  return {
    line,
    tick() {
      if (!pins.level(17)) return;
      const wantsStop = Math.random() < 1 / (options.runsForS * options.stickersPerSecond);
      scanner?.scans([{ text: stickers.next(wantsStop).value }]);
      if (!pins.level(17)) options.onStop?.(name);
    },
  };
}

export async function startManyLines(options: ManyLinesSettings): Promise<Line[]> {
  const lines = await Promise.all(options.names.map((name) => startLine(name, options)));
  const startedAt = clock.now();
  let ticks = 0;
  // The lines take turns, so that their messages are spread over time as in a real plant.
  setInterval(() => {
    const due = Math.floor(((clock.now() - startedAt) * options.stickersPerSecond * lines.length) / 1000);
    for (; ticks < due; ticks++) lines[ticks % lines.length]?.tick();
  }, 5);
  return lines.map(({ line }) => line);
}
