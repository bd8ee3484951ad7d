import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { systemClock as clock } from '../clock.ts';
import { settingsSchema } from '../config/schema.ts';
import type { Controller } from '../controller/controller.ts';
import { SimulatedPins } from '../gpio/simulated.ts';
import { startBroker } from '../simulator/broker.ts';
import { demoWeb } from '../simulator/demo-web.ts';
import { Press } from '../simulator/press.ts';
import { SimulatedScanner } from '../simulator/scanner.ts';
import { Terminal } from '../simulator/terminal.ts';
import { runService } from './service.ts';

const RUN_PIN = 17;
const BUTTON_PIN = 22;
/** How long the simulated operator looks at a standing machine. */
const LOOK_MS = 2000;

/** Presses the resume button after every stop but one that was asked for over MQTT. */
async function operate(
  controller: Controller,
  press: Press,
  pins: SimulatedPins,
  terminal: Terminal,
): Promise<never> {
  const isWaiting = (): boolean =>
    !press.isMoving &&
    controller.position.halted &&
    controller.position.context.causes.every(({ reason }) => reason !== 'operator');
  for (;;) {
    await sleep(100);
    if (!isWaiting()) continue;
    await sleep(LOOK_MS);
    if (!isWaiting()) continue;
    terminal.say('The operator presses the resume button.');
    pins.drive(BUTTON_PIN, true);
    await sleep(200);
    pins.drive(BUTTON_PIN, false);
    await sleep(500);
  }
}

export async function demo(): Promise<void> {
  const broker = await startBroker();
  const dataDir = mkdtempSync(join(tmpdir(), 'rollcall-demo-'));
  process.on('exit', () => rmSync(dataDir, { recursive: true, force: true }));
  // With nobody left to watch, the demo is over.
  process.stdout.on('error', () => process.exit(0));
  const url = `mqtt://127.0.0.1:${broker.port}`;
  const settings = settingsSchema.parse({
    line: 'demo',
    scanner: { type: 'hid' },
    gpio: { driver: 'simulated', run: { pin: RUN_PIN }, resume: { pin: BUTTON_PIN } },
    mqtt: { url, commandRole: 'supervisor' },
    brakeMs: 1500,
    job: { count: 50 },
  });

  const terminal = new Terminal(process.stdout);
  const address = `-h 127.0.0.1 -p ${broker.port}`;
  terminal.say('Rollcall demo: a simulated press, scanner, pins and operator. Ctrl+C ends it.', 'bold');
  terminal.say(`Broker     ${url}`);
  terminal.say(`Subscribe  mosquitto_sub ${address} -v -t 'rollcall/demo/#'`);
  terminal.say(`Command    mosquitto_pub ${address} -t rollcall/demo/command -m '{"id":1,"action":"stop"}'`);
  terminal.say(
    `The press takes ${settings.brakeMs} ms to brake, so stickers pass after each stop. They are checked too.\n`,
  );

  const pins = new SimulatedPins();
  const scanner = new SimulatedScanner('keyboard', clock);
  const web = demoWeb(settings.job);
  const press = new Press(
    {
      stickersPerSecond: 10,
      brakeMs: settings.brakeMs,
      isPermitted: () => pins.level(RUN_PIN),
      onSticker: () => scanner.read(web.next().value),
    },
    clock,
  );
  // The terminal tells the events itself; only what is none of them is worth a line.
  const tell = (message: string, event?: object): unknown => event ?? terminal.say(message);
  await runService(
    { ...settings, dataDir, jobsDir: join(dataDir, 'jobs'), files: [] },
    {
      pins,
      connectScanner: scanner.connect,
      log: { info: () => {}, warn: tell, error: tell },
      onLine: ({ controller }) => {
        terminal.follow(controller);
        void operate(controller, press, pins, terminal);
      },
    },
  );
  terminal.say('The demo is over.');
  process.exit(0);
}
