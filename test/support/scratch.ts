import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** A temporary folder that is removed at the end of the test. */
export function scratch(parent = tmpdir()) {
  const folder = mkdtempSync(join(parent, 'rollcall-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function scratchFile(name, content, folder = scratch()) {
  const path = join(folder, name);
  writeFileSync(path, content);
  return path;
}
