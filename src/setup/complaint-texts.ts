/** The schema's commonest complaints in the caller's language. They lie here so that a start never loads them. */
import { fill, type Row } from '../base/texts/language.ts';
import type { Language } from '../locales/words.ts';

/** The English is the schema's own, and is what a complaint is known by. */
export const complaintTexts: Row[] = [
  [
    '{value} is too small. Use at least {limit}.',
    '{value} ist zu klein. Mindestens {limit} angeben.',
    '{value} es demasiado pequeño. Use al menos {limit}.',
  ],
  [
    '{value} is too large. Use at most {limit}.',
    '{value} ist zu groß. Höchstens {limit} angeben.',
    '{value} es demasiado grande. Use como máximo {limit}.',
  ],
  [
    'is too long. Use at most {limit} characters.',
    'ist zu lang. Höchstens {limit} Zeichen angeben.',
    'es demasiado largo. Use como máximo {limit} caracteres.',
  ],
  [
    'has {count} entries. Use at most {limit}.',
    'hat {count} Einträge. Höchstens {limit} angeben.',
    'tiene {count} entradas. Use como máximo {limit}.',
  ],
  ['is empty. Give it a value.', 'ist leer. Einen Wert angeben.', 'está vacío. Indique un valor.'],
  ['is missing. Add it, as text.', 'fehlt. Einen Text angeben.', 'falta. Indique un texto.'],
  [
    'is missing. Add it, as a whole number.',
    'fehlt. Eine ganze Zahl angeben.',
    'falta. Indique un número entero.',
  ],
  [
    'is empty. Make it a whole number.',
    'ist leer. Eine ganze Zahl angeben.',
    'está vacío. Indique un número entero.',
  ],
  [
    'is {value}. Make it a whole number.',
    'ist {value}. Eine ganze Zahl angeben.',
    'es {value}. Indique un número entero.',
  ],
  [
    'cannot be {value}. Use one of: {choices}.',
    'darf nicht {value} sein. Zur Wahl stehen: {choices}.',
    'no puede ser {value}. Elija entre: {choices}.',
  ],
  [
    'unknown key. Did you mean {key}?',
    'unbekannter Schlüssel. Ist {key} gemeint?',
    'clave desconocida. ¿Quería decir {key}?',
  ],
  [
    'must be 1 to 64 letters, digits, "-", "_" or ".", such as line-1.',
    'muss aus 1 bis 64 Buchstaben, Ziffern, „-“, „_“ oder „.“ bestehen, etwa linie-1.',
    'debe tener de 1 a 64 letras, cifras, «-», «_» o «.», como linea-1.',
  ],
  [
    'must be letters, digits and "-", such as line-1.',
    'muss aus Buchstaben, Ziffern und „-“ bestehen, etwa linie-1.',
    'debe tener solo letras, cifras y «-», como linea-1.',
  ],
  [
    'must be a time of day, such as "06:00".',
    'muss eine Uhrzeit sein, etwa 06:00.',
    'debe ser una hora del día, como 06:00.',
  ],
  [
    'must be an address such as 192.0.2.1.',
    'muss eine Adresse wie 192.0.2.1 sein.',
    'debe ser una dirección como 192.0.2.1.',
  ],
  [
    'must be an address with its prefix length, such as 192.0.2.10/24.',
    'muss eine Adresse mit Präfixlänge sein, etwa 192.0.2.10/24.',
    'debe ser una dirección con la longitud de su prefijo, como 192.0.2.10/24.',
  ],
  [
    'must be a host name or an IP address, with no port or "http://".',
    'muss ein Rechnername oder eine IP-Adresse sein, ohne Port und ohne „http://“.',
    'debe ser un nombre de equipo o una dirección IP, sin puerto ni «http://».',
  ],
  [
    'must be at most 64 ASCII letters, digits or signs, without spaces or {sign}.',
    'darf höchstens 64 ASCII-Buchstaben, Ziffern oder Zeichen haben, ohne Leerzeichen und ohne {sign}.',
    'debe tener como máximo 64 letras, cifras o signos ASCII, sin espacios ni {sign}.',
  ],
  [
    'must be 8, 12, 13 or 14 digits.',
    'muss 8, 12, 13 oder 14 Ziffern haben.',
    'debe tener 8, 12, 13 o 14 cifras.',
  ],
];

/** A complaint is a whole line, or follows the file and the key that it is about. */
const known = complaintTexts.map((row) => {
  const pattern = row[0].replace(/[.?]/g, '\\$&').replace(/\{(\w+)\}/g, '(?<$1>(?:(?!: ).){1,200})');
  return { row, pattern: new RegExp(`(?<=^|: )${pattern}$`) };
});

/** What it does not know stays English. */
export function translated(message: string, language: Language): string {
  const lines = message.split('\n').map((line) => {
    for (const { row, pattern } of known) {
      const found = pattern.exec(line);
      if (found) return line.slice(0, found.index) + fill(row, language, found.groups);
    }
    return line;
  });
  return lines.join('\n');
}
