/** The ways in which a code may stand in a scan: alone, as a field of a reader's record, or as a GS1 serial number. */
import { fieldsOf } from '../../codes/fields.ts';
import { parseGs1 } from '../../codes/gs1/elements.ts';
import { symbolData } from '../../codes/symbol-data.ts';
import { jobSchema } from '../../settings/job-schema.ts';
import { type Keys, keysWhere } from '../../ui/setup/job-keys.ts';
import { nested } from './keys.ts';

const SEPARATORS = [',', ';', '|', ' '];
const MAX_FIELDS = 12;
const GRADES = { 'A-F': /^[A-F]$/, '0-4': /^([0-3]\.\d|4\.0)$/ };

export interface Reading {
  keys: Keys;
  codes: string[];
  oddity: number;
}

function gradeIn(columns: string[][], code: number, shared: Keys): Keys {
  for (const [scale, look] of Object.entries(GRADES)) {
    const at = columns.findIndex((cells, index) => index !== code && cells.every((cell) => look.test(cell)));
    const min = shared['grade.scale'] === scale && keysWhere(shared, (key) => key === 'grade.min');
    if (at >= 0) return { 'record.grade': at + 1, 'grade.scale': scale, ...min };
  }
  return {};
}

function recordsOf(scans: string[], shared: Keys): Reading[] {
  const others = keysWhere(shared, (key) => !/^(record|grade)\./.test(key));
  return SEPARATORS.filter((separator) => scans.every((scan) => scan.trim().includes(separator))).flatMap(
    (separator) => {
      const rows = scans.map((scan) => scan.split(separator, MAX_FIELDS));
      const columns = (rows[0] ?? []).map((_, index) => rows.map((row) => row[index]?.trim() ?? ''));
      return columns.map((codes, index) => ({
        keys: {
          ...others,
          'record.separator': separator,
          'record.code': index + 1,
          ...gradeIn(columns, index, shared),
        },
        codes,
        // A time of day counts too.
        oddity: codes.every((code) => /\d:\d\d/.test(code)) ? 6 : 2,
      }));
    },
  );
}

function withGs1({ keys, codes: fields, oddity }: Reading): Reading[] {
  const codes = fields.map(symbolData);
  const parsed = codes.map(parseGs1);
  const gtin = parsed[0]?.gtin;
  if (!parsed.every((one) => one.serial !== undefined && one.gtin === gtin)) return [{ keys, codes, oddity }];
  const serials = parsed.map(({ serial = '' }) => serial);
  return [
    { keys: { ...keys, gs1: true, ...(gtin && { 'gs1.gtin': gtin }) }, codes: serials, oddity },
    // Without a GTIN, it may be any number that happens to begin with 21.
    { keys, codes, oddity: oddity + (gtin ? 4 : -1) },
  ];
}

export function readingsOf(scans: string[], shared: Keys): Reading[] {
  const reader = keysWhere(shared, (key) => /^(record|grade)\./.test(key));
  if (scans.length === 0) return [{ keys: shared, codes: [], oddity: 0 }];
  const job = jobSchema.parse(nested(reader));
  const fields = scans.map((text) => fieldsOf({ text }, job));
  const codes = fields.map(([code]) => code);
  const hasFields = codes.every((code) => /[,;|]/.test(code));
  const asKnown = { keys: shared, codes, oddity: hasFields ? 4 : 0 };
  const bare = { keys: keysWhere(shared, (key) => !(key in reader)), codes: scans, oddity: 4 };
  const isLacking = fields.some(([, , problem]) => problem !== undefined);
  const records = recordsOf(scans, shared).filter(
    ({ codes: own }) => isLacking || own.join() !== codes.join(),
  );
  return [isLacking ? bare : asKnown, ...records].flatMap(withGs1);
}
