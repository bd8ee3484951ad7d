/** `rollcall demo`: runs the real service with a simulated press, scanner, pins, broker and operator. */

import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MAX_LANES } from '../../../machines/job/constants.ts';
import { reasonsWhere } from '../../../machines/job/reasons.ts';
import { message } from '../../../machines/message.ts';
import { progressOf } from '../../../machines/rework/order.ts';
import { shortBy } from '../../../machines/winding/proof.ts';
import { systemClock as clock } from '../../base/clock.ts';
import { UserError } from '../../base/errors.ts';
import { SimulatedPins } from '../../devices/pins/simulated.ts';
import type { Line } from '../../line/line.ts';
import { english } from '../../locales/english.ts';
import { runService } from '../../service/service.ts';
import { roles } from '../../settings/roles.ts';
import { settingsSchema } from '../../settings/schema.ts';
import { hashPin, writeUsers } from '../../settings/users.ts';
import type { PageHost } from '../../ui/line-server/host.ts';
import { startBroker } from '../simulator/broker.ts';
import { DemoWeb } from '../simulator/demo-web.ts';
import { operate } from '../simulator/operator.ts';
import { Press } from '../simulator/press.ts';
import { SimulatedScanner } from '../simulator/scanner.ts';
import { Terminal } from '../simulator/terminal.ts';

const RUN_PIN = 17;
const BUTTON_PIN = 22;
const SLOW_PIN = 23;
const MARKING_DEVICE = { pin: 24, after: 15 };
const TABLE = { distance: 25, brakes: 2 };
const MARKED = reasonsWhere(({ isRepairable }) => isRepairable);
const USUAL_LANES = 4;
const USUAL_PORTS = { line: 8080, plant: 8090 };

/** One user for each role. */
const users = roles.map((role, index) => ({ name: role, role, pin: String(index + 1).repeat(4) }));

/** Starts the first order, or the next one if the last is complete, as an operator would on the page. */
async function startNextOrder({ controller, commands }: Line, terminal: Terminal): Promise<void> {
  const last = progressOf(controller.checkpoint.context);
  if (last && !last.isComplete) return;
  const first = last?.next ?? 'NN100001';
  const total = 250 * (controller.checkpoint.context.job.lanes?.count ?? 1);
  const order = { order: `D-${first.slice(-6)}`, customer: 'Demo Labels', first, total, count: 100 };
  const request = { action: 'start-order', user: 'operator', ...order } as const;
  const result = await commands.submit({ request, source: 'cli', role: 'operator' });
  terminal.say(
    result.ok
      ? `The operator starts order ${order.order}: ${order.total} from ${first}.`
      : english.say(result.error),
    'bold',
  );
}

async function takeReelOff({ commands }: Line, terminal: Terminal): Promise<void> {
  const request = { action: 'take-off', user: 'operator' } as const;
  const result = await commands.submit({ request, source: 'cli', role: 'operator' });
  terminal.say(result.ok ? 'The operator takes the reel off.' : english.say(result.error), 'bold');
}

/** The usual port if it is free. Otherwise 0, which lets the system choose one. */
async function choosePort(usual: number): Promise<number> {
  const server = createServer().listen(usual, '127.0.0.1');
  try {
    await once(server, 'listening');
    await once(server.close(), 'close');
    return usual;
  } catch {
    return 0;
  }
}

function introduce(
  terminal: Terminal,
  page: string,
  plantPage: string | null,
  brokerPort: number,
  brakeMs: number,
): void {
  const address = `-h 127.0.0.1 -p ${brokerPort}`;
  terminal.say('Rollcall demo: a simulated press, scanner, pins and operator. Ctrl+C ends it.', 'bold');
  terminal.say(`Page       ${page}   Open it, and you are the operator.`, 'bold');
  if (plantPage) terminal.say(`Plant      ${plantPage}   Every line, as the broker tells of it.`, 'bold');
  terminal.say(`Broker     mqtt://127.0.0.1:${brokerPort}`);
  terminal.say(`Subscribe  mosquitto_sub ${address} -v -t 'rollcall/demo/#'`);
  terminal.say(`Command    mosquitto_pub ${address} -t rollcall/demo/command -m '{"id":1,"action":"stop"}'`);
  terminal.say(
    `The press takes ${brakeMs} ms to brake, so stickers pass after each stop. They are checked too.\n`,
  );
}

/**
 * Starts the plant page and the other simulated lines, which have no pages of their own. Returns the address of the
 * plant page.
 */
async function startPlant(url: string, lines: number): Promise<string> {
  const [{ startManyLines }, { startMonitor }] = await Promise.all([
    import('../simulator/many-lines.ts'),
    import('../../plant-server/monitor.ts'),
  ]);
  const web = { host: '127.0.0.1', port: await choosePort(USUAL_PORTS.plant), names: [] };
  const page = await startMonitor({ url, credentials: {} }, web, 'en', clock, {
    info() {},
    warn() {},
    error() {},
  });
  const names = Array.from({ length: lines - 1 }, (_, index) => `line-${index + 2}`);
  if (names.length > 0)
    await startManyLines({ url, names, stickersPerSecond: 20, runsForS: 60, standsForS: 12 });
  return page;
}

interface Options {
  lines?: number;
  order?: boolean;
  table?: boolean;
  mark?: boolean;
  lanes?: number | true;
}

export async function demo({ lines, order, table, mark, lanes = 1 }: Options): Promise<void> {
  const laneCount = lanes === true ? USUAL_LANES : lanes;
  if (laneCount < 1 || laneCount > MAX_LANES)
    throw new UserError(message('cli.demoLanes', { max: MAX_LANES }));
  const broker = await startBroker();
  const plantPage = lines ? await startPlant(`mqtt://127.0.0.1:${broker.port}`, lines) : null;
  const dataDir = mkdtempSync(join(tmpdir(), 'rollcall-demo-'));
  process.on('exit', () => rmSync(dataDir, { recursive: true, force: true }));
  // The demo ends when nothing reads its output any more.
  process.stdout.on('error', () => process.exit(0));
  await writeUsers(
    dataDir,
    await Promise.all(
      users.map(async (user) => ({ ...user, pin: await hashPin(user.pin), slate: user.name })),
    ),
  );
  const settings = settingsSchema.parse({
    line: 'demo',
    scanner: { type: 'hid' },
    gpio: {
      driver: 'simulated',
      run: { pin: RUN_PIN },
      resume: { pin: BUTTON_PIN },
      ...(table && { slow: { pin: SLOW_PIN } }),
      ...(mark && { mark: MARKING_DEVICE }),
    },
    ...(table && { table: TABLE }),
    mqtt: { url: `mqtt://127.0.0.1:${broker.port}`, commandRole: 'supervisor' },
    web: { port: USUAL_PORTS.line, idleMs: 1_800_000 },
    brakeMs: 1500,
    job: {
      count: 200,
      recheck: 'required',
      noRead: ['NR'],
      grade: { scale: 'A-F', min: 'C' },
      // The lanes are separated by a semicolon, because a comma already comes before each grade.
      ...(laneCount > 1 && { step: laneCount, lanes: { count: laneCount, separator: ';' } }),
      ...(order && { markers: 'none', digits: 6 }),
      ...(mark && { faults: Object.fromEntries(MARKED.map((reason) => [reason, 'mark'])) }),
    },
  });
  const web = settings.web && { ...settings.web, port: await choosePort(USUAL_PORTS.line) };

  const terminal = new Terminal(process.stdout);
  const pins = new SimulatedPins();
  const scanner = new SimulatedScanner('keyboard', clock);
  let started: { line: Line; demoWeb: DemoWeb } | undefined;

  /**
   * Starts the press and the simulated operator. After the first start, that operator acts only while nobody has the
   * page open.
   */
  function begin(url: string, page: PageHost): void {
    if (started === undefined) return;
    const { line, demoWeb } = started;
    const { controller } = line;
    introduce(terminal, url, plantPage, broker.port, settings.brakeMs);
    terminal.follow(controller);
    if (table) terminal.say(`The splice table is ${TABLE.distance} stickers past the scanner.\n`);
    controller.on('decided', (event) => {
      if (event.type === 'marked') terminal.say(`The marker flags defect ${event.defect ?? ''}.`, 'bold');
    });
    const press = new Press(
      {
        stickersPerSecond: 10,
        // As on a real line, the controller's setting is a little longer than the press needs to brake.
        brakeMs: settings.brakeMs - 200,
        mayRun: () => pins.level(RUN_PIN),
        isSlow: () => pins.level(SLOW_PIN),
        onSticker: () => demoWeb.advance(!page.isWatched),
      },
      clock,
    );
    const isWaiting = (): boolean => {
      const { halted, scans, context } = controller.checkpoint;
      const mayResume =
        (scans === 0 || !page.isWatched) && context.causes.every(({ reason }) => reason !== 'operator');
      return halted && mayResume && !press.isMoving;
    };
    void operate(isWaiting, (isDown) => {
      // Somebody may have closed the page in the middle of a repair, and left the web to be wound back.
      if (isDown && shortBy(controller.checkpoint.context) > 0 && demoWeb.control('rewind')) return;
      if (isDown && demoWeb.hasDuplicateReel) return void takeReelOff(line, terminal);
      if (isDown && order) void startNextOrder(line, terminal);
      if (isDown) terminal.say('The operator presses the resume button.');
      pins.drive(BUTTON_PIN, isDown);
    });
  }

  // The terminal shows the events itself, so only log lines that are not events are printed.
  const print = (text: string, event?: object): unknown => event ?? terminal.say(text);
  let hasBegun = false;
  await runService(
    { ...settings, web, dataDir, jobsDir: join(dataDir, 'jobs'), files: [] },
    {
      pins,
      connectScanner: scanner.connect,
      log: { info: () => {}, warn: print, error: print },
      onLine: (line) => {
        started = { line, demoWeb: new DemoWeb(line.controller, scanner, clock) };
      },
      page: {
        view: () => ({
          pins: users.map(({ name, pin }) => [name, pin]),
          plants: started?.demoWeb.plants ?? [],
          reels: started?.demoWeb.reels ?? [],
          hands: started?.demoWeb.hands ?? [],
        }),
        control: (name) => started?.demoWeb.control(name) ?? false,
        onListening(url, page) {
          if (!hasBegun) begin(url, page);
          hasBegun = true;
        },
      },
    },
  );
  terminal.say('The demo is over.');
  process.exit(0);
}
