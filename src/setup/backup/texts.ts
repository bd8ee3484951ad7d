import type { Row } from '../../base/texts/language.ts';

export const texts = {
  foreign: [
    'This file is no backup of Rollcall. Choose the file as it was downloaded.',
    'Diese Datei ist keine Sicherung von Rollcall. Die Datei so wählen, wie sie heruntergeladen wurde.',
    'Este archivo no es una copia de Rollcall. Elija el archivo tal como se descargó.',
  ],
  damaged: [
    'This backup is damaged. Choose another. ({cause})',
    'Diese Sicherung ist beschädigt. Eine andere wählen. ({cause})',
    'Esta copia está dañada. Elija otra. ({cause})',
  ],
  newer: [
    'This backup is from a newer Rollcall. Update this one first.',
    'Diese Sicherung stammt von einem neueren Rollcall. Zuerst dieses aktualisieren.',
    'Esta copia es de un Rollcall más reciente. Actualice este primero.',
  ],
  altered: [
    'The record in this backup has been changed. Choose another. ({cause})',
    'Die Aufzeichnung in dieser Sicherung wurde verändert. Eine andere wählen. ({cause})',
    'El registro de esta copia ha sido alterado. Elija otra. ({cause})',
  ],
  swells: [
    'Unpacked, this file is far larger than a backup can be.',
    'Entpackt ist diese Datei viel größer, als eine Sicherung sein kann.',
    'Descomprimido, este archivo es mucho mayor de lo que puede ser una copia.',
  ],
  unfit: [
    'The settings in this backup do not work here:\n{cause}',
    'Die Einstellungen dieser Sicherung funktionieren hier nicht:\n{cause}',
    'La configuración de esta copia no funciona aquí:\n{cause}',
  ],
  noRoom: [
    'This takes {needed} MB on the card, and {free} MB are free.',
    'Dafür sind {needed} MB auf der Karte nötig, frei sind {free} MB.',
    'Hacen falta {needed} MB en la tarjeta y hay {free} MB libres.',
  ],
  cannotHold: [
    'A backup cannot hold {name}. It takes {files} files of up to {mb} MB, with no backslash or control character in a name.',
    '{name} passt in keine Sicherung. Sie fasst {files} Dateien bis {mb} MB, ohne Backslash oder Steuerzeichen im Namen.',
    'Una copia no puede contener {name}. Admite {files} archivos de hasta {mb} MB, sin barra inversa ni caracteres de control en el nombre.',
  ],
  shortPassphrase: [
    'A passphrase has at least {least} characters.',
    'Ein Kennwort hat mindestens {least} Zeichen.',
    'La contraseña tiene al menos {least} caracteres.',
  ],
  wrongPassphrase: [
    'This is not the passphrase of the backup. Try again, or leave it empty.',
    'Das ist nicht das Kennwort der Sicherung. Erneut versuchen oder leer lassen.',
    'Esta no es la contraseña de la copia. Pruebe otra vez o déjela vacía.',
  ],
  lineRuns: [
    'To restore a backup, first restart the controller into the set-up.',
    'Zum Wiederherstellen die Steuerung zuerst in die Einrichtung neu starten.',
    'Para restaurar una copia, reinicie primero el controlador en la configuración.',
  ],
} satisfies Record<string, Row>;
