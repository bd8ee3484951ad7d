import type { Row } from '../../base/texts/language.ts';

export const texts = {
  changedMeanwhile: [
    'The file has been changed since you opened it. Nothing was saved. Go back, open it again, and repeat your change.',
    'Die Datei wurde inzwischen geändert. Nichts wurde gespeichert. Zurückgehen, neu öffnen und die Änderung wiederholen.',
    'El archivo ha cambiado desde que lo abrió. No se guardó nada. Vuelva atrás, ábralo de nuevo y repita el cambio.',
  ],
  guarded: [
    '{key} cannot be changed on the page. Edit the file on the card or on the Pi.',
    '{key} lässt sich nicht auf der Seite ändern. Die Datei auf der Karte oder dem Pi bearbeiten.',
    '{key} no se puede cambiar en la página. Edite el archivo en la tarjeta o en la Pi.',
  ],
  secretMoved: [
    'Leave each "hidden" where it is, and type no PIN or password here. They are set under Users and PINs, and Broker.',
    'Jedes „hidden“ an seinem Platz lassen und hier keine PIN und kein Passwort eintragen. Dafür gibt es Benutzer und PINs sowie Broker.',
    'Deje cada «hidden» donde está y no escriba aquí PIN ni contraseñas. Se ponen en Usuarios y PIN, y en Bróker.',
  ],
  needsPage: [
    'Without "web" there would be no page to come back to. Leave it in.',
    'Ohne „web“ gäbe es diese Seite nicht mehr. Den Eintrag stehen lassen.',
    'Sin «web» ya no habría página a la que volver. Déjelo.',
  ],
  noWayBack: [
    'There are no other settings to go back to.',
    'Es gibt keine früheren Einstellungen.',
    'No hay ajustes anteriores a los que volver.',
  ],
  hasTimeServer: [
    'A time server has set the clock, so it is not set by hand.',
    'Ein Zeitserver hat die Uhr gestellt, daher wird sie nicht von Hand gestellt.',
    'Un servidor de hora ha ajustado el reloj, así que no se ajusta a mano.',
  ],
  badName: [
    'A name is 1 to 64 letters, digits, spaces, "-", "_" or ".".',
    'Ein Name hat 1 bis 64 Buchstaben, Ziffern, Leerzeichen, „-“, „_“ oder „.“.',
    'Un nombre tiene de 1 a 64 letras, cifras, espacios, «-», «_» o «.».',
  ],
  badPin: ['A PIN is 4 to 12 digits.', 'Eine PIN hat 4 bis 12 Ziffern.', 'Un PIN tiene de 4 a 12 cifras.'],
  taken: ['{name} exists already.', '{name} gibt es schon.', '{name} ya existe.'],
  unknown: [
    'There is no user "{name}".',
    'Es gibt keinen Benutzer „{name}“.',
    'No existe el usuario «{name}».',
  ],
  full: [
    'A line has at most {most} users. Remove one.',
    'Eine Linie hat höchstens {most} Benutzer. Einen entfernen.',
    'Una línea tiene como máximo {most} usuarios. Elimine uno.',
  ],
  lastSupervisor: [
    '{name} is the last supervisor. Make somebody else a supervisor first.',
    '{name} ist die letzte Schichtleitung. Zuerst jemand anderem diese Rolle geben.',
    '{name} es el último supervisor. Nombre antes a otro supervisor.',
  ],
} satisfies Record<string, Row>;
