#!/usr/bin/env node
/** Runs the command that the arguments name, and turns a failure into an exit code. */
import { CommanderError } from 'commander';
import { codeOf, UserError } from '../base/errors.ts';
import { program } from './program.ts';

/** 1 is taken: it means that a check found faults, that `ctl` was refused, or that a running controller failed. */
const COULD_NOT = 2;

// Node keeps quiet about what a library uses, but cannot tell once the library is bundled.
process.noDeprecation = true;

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
