#!/usr/bin/env node
/** Runs the command that the arguments name, and turns a failure into an exit code. */
import { CommanderError } from 'commander';
import { codeOf, UserError } from '../base/errors.ts';
import { program } from './program.ts';

/**
 * The exit code when a command could not do its work. Code 1 means that a check found defects, that `ctl` was refused,
 * or that a running controller failed.
 */
const COULD_NOT = 2;

// Node hides deprecation warnings that come from node_modules, but it cannot recognise a library that has been bundled.
process.noDeprecation = true;

// It is no error if the program that reads the output, such as `head`, stops early.
process.stdout.on('error', (error) => {
  if (codeOf(error) !== 'EPIPE') throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) console.error(error instanceof UserError ? error.message : error);
  process.exit(error instanceof CommanderError && error.exitCode === 0 ? 0 : COULD_NOT);
}
