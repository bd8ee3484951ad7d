/** The rules for the content of a GS1 element, such as check digits, dates and country codes. */
import { type Message, message } from '../../../machines/message.ts';
import { COUNTRY_LETTERS, COUNTRY_NUMBERS, CURRENCY_NUMBERS } from './iso-codes.ts';

/** Says what is wrong with one part of an element's value, if anything. `element` is the name for the message. */
export type Check = (part: string, element: string) => Message | undefined;

/** GS1's check character pair is worked out from each character's index in SET_82, and is written with SET_32. */
const SET_82 = `!"%&'()*+,-./0123456789:;<=>?ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz`;
const SET_32 = '23456789ABCDEFGHJKLMNPQRSTUVWXYZ';
const PRIMES = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73, 79, 83];
const MONTH_DAYS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

function checkDigit(part: string, element: string): Message | undefined {
  let sum = 0;
  // From the right, the digits before the check digit have the weights 3, 1, 3, 1 and so on.
  for (let index = part.length - 2, weight = 3; index >= 0; index--, weight = 4 - weight)
    sum += Number(part[index]) * weight;
  const check = String((10 - (sum % 10)) % 10);
  return part.endsWith(check) ? undefined : message('gs1.checkDigit', { element, check });
}

function checkPair(part: string, element: string): Message | undefined {
  let sum = 0;
  for (let fromEnd = 0; fromEnd < part.length - 2; fromEnd++)
    sum += SET_82.indexOf(part.charAt(part.length - 3 - fromEnd)) * (PRIMES[fromEnd] ?? 0);
  const check = SET_32.charAt((sum % 1021) >> 5) + SET_32.charAt((sum % 1021) % 32);
  return part.endsWith(check) ? undefined : message('gs1.checkCharacters', { element, check });
}

/**
 * Checks YYMMDD or YYYYMMDD. The two-digit year 00 means 2000, and the leap year rule gives the same answer for both.
 */
const dateFrom =
  (firstDay: number): Check =>
  (part, element) => {
    const value = Number(part);
    const [year, month, day] = [Math.floor(value / 10_000), Math.floor(value / 100) % 100, value % 100];
    const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
    const lastDay = month === 2 && isLeap ? 29 : (MONTH_DAYS[month - 1] ?? -1);
    return day >= firstDay && day <= lastDay ? undefined : message('gs1.noDate', { element, value: part });
  };

function isIban(part: string): boolean {
  if (!/^[A-Z]{2}\d\d[0-9A-Z]+$/.test(part) || !COUNTRY_LETTERS.has(part.slice(0, 2))) return false;
  const digits = (part.slice(4) + part.slice(0, 4)).replace(/[A-Z]/g, (letter) =>
    String(Number.parseInt(letter, 36)),
  );
  return BigInt(digits) % 97n === 1n;
}

const only =
  (isRight: (part: string) => boolean, id: 'gs1.value' | 'gs1.noTime' = 'gs1.value'): Check =>
  (part, element) =>
    isRight(part) ? undefined : message(id, { element, value: part });
const like = (pattern: RegExp): Check => only((part) => pattern.test(part));
const isPieceOf = (piece: string, total: string): boolean =>
  Number(piece) >= 1 && Number(piece) <= Number(total);

export const checks = {
  checkDigit,
  checkPair,
  date: dateFrom(1),
  /** Day 00 stands for the month as a whole. */
  dateOrMonth: dateFrom(0),
  time: only((part) => /^([01]\d|2[0-3])([0-5]\d)?$/.test(part), 'gs1.noTime'),
  /** Minutes or seconds. */
  sixtieths: only((part) => Number(part) < 60, 'gs1.noTime'),
  companyPrefix: like(/^\d{4}/),
  country: only((part) => COUNTRY_NUMBERS.has(part)),
  countryOr999: only((part) => part === '999' || COUNTRY_NUMBERS.has(part)),
  countryLetters: only((part) => COUNTRY_LETTERS.has(part)),
  currency: only((part) => CURRENCY_NUMBERS.has(part)),
  iban: only(isIban),
  latitude: only((part) => Number(part) <= 1_800_000_000),
  longitude: only((part) => Number(part) <= 3_600_000_000),
  pieceOfTotal: only((part) => isPieceOf(part.slice(0, 2), part.slice(2))),
  birthOrder: only((part) => part.charAt(1) === '/' && isPieceOf(part.charAt(0), part.charAt(2))),
  percentEncoded: only((part) => !/%(?![0-9A-Fa-f]{2})/.test(part)),
  importer: like(/^[\w-]$/),
  mediaType: like(/^(0[1-9]|10|[89]\d)$/),
  sex: like(/^[0129]$/),
  winding: like(/^[019]$/),
  flag: like(/^[01]$/),
  minus: like(/^-$/),
  zero: like(/^0$/),
  notZero: like(/[1-9]/),
  noLeadingZero: like(/^(0$|[1-9])/),
  notAllDigits: like(/\D/),
} satisfies Record<string, Check>;
