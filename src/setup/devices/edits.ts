/**
 * Works out the fewest edits that change one part of the settings, so that its comments stay and no default is written
 * out.
 */
import { isDeepStrictEqual } from 'node:util';
import { isGroup } from '../../base/json.ts';
import { valueAt } from '../../settings/layers.ts';
import type { Settings } from '../../settings/schema.ts';
import type { Edit } from '../settings-file.ts';

/**
 * `given` is the new value as a person would write it in the file. `checked` is the same with the defaults filled in.
 */
export function editsFor(present: Settings, part: keyof Settings, given: unknown, checked: unknown): Edit[] {
  const site = present.files.length > 1 ? present.files[0]?.value : undefined;
  function editsAt(path: string[]): Edit[] {
    const [was, is] = [valueAt(present, path), valueAt(checked, path.slice(1))];
    if (isDeepStrictEqual(was, is)) return [];
    if (isGroup(was) && isGroup(is) && was.type === is.type)
      return Object.keys({ ...was, ...is }).flatMap((key) => editsAt([...path, key]));
    // Where the site's file sets the key too, removing it would bring that value back. So the default or a null is
    // written.
    const isFromSite = valueAt(site, path) !== undefined;
    return [[path, valueAt(given, path.slice(1)) ?? (isFromSite ? (is ?? null) : undefined)]];
  }
  return editsAt([part]);
}
