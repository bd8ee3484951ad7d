#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command, CommanderError, Option } from 'commander';
import { codeOf, UserError } from '../errors.ts';
import { protocols } from '../scanner/hid/decoder.ts';
import { layoutNames } from '../scanner/hid/layouts.ts';

/** 1 is taken: it means that `verify` found faults, or that a running controller failed. */
const COULD_NOT = 2;

const { version, description } = JSON.parse(
  readFileSync(new URL('../../../package.json', import.meta.url), 'utf8'),
);
const program = new Command('rollcall').description(description).version(version).exitOverride();
program.showHelpAfterError('Add --help to see how it is used.');

function withConfig(name: string): Command {
  return program.command(name).requiredOption('--config <file>', "the line's settings");
}

function withRecording(name: string): Command {
  return program
    .command(name)
    .addOption(
      new Option(
        '--protocol <mode>',
        "a recording's scanner mode; by default its descriptor decides",
      ).choices(protocols),
    )
    .addOption(
      new Option('--layout <country>', "a recording's keyboard layout").choices(layoutNames).default('us'),
    );
}

// Each command is loaded when it is run, so that none pays for the libraries of another.
withConfig('run')
  .description('control a line')
  .action(async (options) => (await import('./run.ts')).run(options));

program
  .command('demo')
  .description('control a simulated line, with an embedded broker')
  .action(async () => (await import('./demo.ts')).demo());

withRecording('verify')
  .description('check a scan log, as if each stop were resumed at once')
  .argument('<file>', 'one code a line, or a hid-recorder file; - for standard input')
  .option('--job <file>', 'the job; by default XX, then NN0001 to NN9999')
  .option('--json', 'print the findings as JSON')
  .addHelpText('after', '\nExits 0 without faults, 1 with faults, and 2 when it could not check.')
  .action(async (file, options) => (await import('./verify.ts')).verify(file, options));

withRecording('decode')
  .description('print the codes in a hid-recorder file, one a line')
  .argument('<file>', 'the recording; - for standard input')
  .action(async (file, options) => (await import('./decode.ts')).decode(file, options));

withConfig('safe-outputs')
  .description('drive the output pins to "stop"')
  .action(async (options) => (await import('./safe-outputs.ts')).safeOutputs(options));

withConfig('backup')
  .description('copy the journal, also while the line runs')
  .argument('<file>', 'the copy, which must not exist yet')
  .action(async (file, options) => (await import('./backup.ts')).backup(file, options));

withConfig('reset-journal')
  .description('set the journal aside, and start a new one')
  .option('--from <file>', 'go on from this backup')
  .action(async (options) => (await import('./reset-journal.ts')).resetJournal(options));

// A reader that has had enough, such as `head`, is no error.
process.stdout.on('error', (error) => {
  if (codeOf(error) !== 'EPIPE') throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) console.error(error instanceof UserError ? error.message : error);
  process.exit(error instanceof CommanderError && error.exitCode === 0 ? 0 : COULD_NOT);
}
