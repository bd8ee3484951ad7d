import type { Row } from '../../base/texts/language.ts';

export const texts = {
  badName: [
    'A name has up to 64 letters, digits, spaces and - _ + ( ). It begins with a letter or a digit.',
    'Ein Name hat bis zu 64 Buchstaben, Ziffern, Leerzeichen und - _ + ( ). Er beginnt mit einem Buchstaben oder einer Ziffer.',
    'Un nombre tiene hasta 64 letras, cifras, espacios y - _ + ( ). Empieza por una letra o una cifra.',
  ],
  taken: [
    'There is a job "{name}" already, perhaps a retired one. Choose another name.',
    'Es gibt schon einen Auftrag „{name}“, vielleicht einen stillgelegten. Einen anderen Namen wählen.',
    'Ya hay un trabajo «{name}», quizá retirado. Elija otro nombre.',
  ],
  noJob: ['There is no job "{name}".', 'Es gibt keinen Auftrag „{name}“.', 'No hay ningún trabajo «{name}».'],
  changed: [
    'Somebody has changed this job meanwhile. Nothing was saved. Go back and open it again.',
    'Jemand hat diesen Auftrag inzwischen geändert. Nichts wurde gespeichert. Zurückgehen und ihn neu öffnen.',
    'Alguien ha cambiado este trabajo entretanto. No se ha guardado nada. Vuelva y ábralo de nuevo.',
  ],
  inUse: [
    'The line uses this job. Stop the line first.',
    'Die Linie verwendet diesen Auftrag. Zuerst die Linie anhalten.',
    'La línea usa este trabajo. Primero detenga la línea.',
  ],
  noMarker: [
    'This cannot be told from the other stickers. A marker or a QC sticker has a beginning of its own, and ends in a number.',
    'Das lässt sich nicht von den anderen Etiketten unterscheiden. Ein Start- oder Prüfetikett hat einen eigenen Anfang und endet auf eine Zahl.',
    'No se distingue de las demás etiquetas. Una etiqueta de inicio o de control tiene un comienzo propio y termina en un número.',
  ],
  tooLarge: [
    'A list has at most {mib} MiB. Keep only the column of codes.',
    'Eine Liste hat höchstens {mib} MiB. Nur die Spalte mit den Codes behalten.',
    'Una lista tiene como máximo {mib} MiB. Conserve solo la columna de códigos.',
  ],
  waste: ['Passed over as waste.', 'Als Makulatur übergangen.', 'Se omite como merma.'],
  noFit: [
    'So many stickers do not fit the counter: there is room for {room}.',
    'So viele Etiketten passen nicht in den Zähler: Platz ist für {room}.',
    'No caben tantas etiquetas en el contador: hay sitio para {room}.',
  ],
} satisfies Record<string, Row>;
