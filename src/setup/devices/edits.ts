/** The fewest edits that change a part of the settings, so that its comments stay and no default is written out. */
import { isDeepStrictEqual } from 'node:util';
import { isGroup } from '../../base/json.ts';
import { valueAt } from '../../settings/layers.ts';
import type { Settings } from '../../settings/schema.ts';
import type { Edit } from '../settings-file.ts';

/** `given` is as a file would hold it, and `checked` is the same with its defaults. */
export function editsFor(present: Settings, part: keyof Settings, given: unknown, checked: unknown): Edit[] {
  const site = present.files.length > 1 ? present.files[0]?.value : undefined;
  function at(path: string[]): Edit[] {
    const [was, is] = [valueAt(present, path), valueAt(checked, path.slice(1))];
    if (isDeepStrictEqual(was, is)) return [];
    if (isGroup(was) && isGroup(is) && was.type === is.type)
      return Object.keys({ ...was, ...is }).flatMap((key) => at([...path, key]));
    // Only an empty value takes back what the site's file sets.
    const isFromSite = valueAt(site, path) !== undefined;
    return [[path, valueAt(given, path.slice(1)) ?? (isFromSite ? (is ?? null) : undefined)]];
  }
  return at([part]);
}
