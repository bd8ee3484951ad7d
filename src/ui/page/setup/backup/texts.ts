import type { Row } from '../../../../base/texts/language.ts';

export const texts = {
  holds: [
    'One file with the settings, jobs, lists, users and all rolls. The line can go on running.',
    'Eine Datei mit Einstellungen, Aufträgen, Listen, Benutzern und allen Rollen. Die Linie kann weiterlaufen.',
    'Un archivo con la configuración, los trabajos, las listas, los usuarios y todos los rollos. La línea puede seguir en marcha.',
  ],
  newPassphrase: [
    'Passphrase, if you wish (10 characters or more)',
    'Kennwort, wenn gewünscht (ab 10 Zeichen)',
    'Contraseña, si lo desea (10 caracteres o más)',
  ],
  withSecrets: [
    'PINs and passwords go in, locked with this passphrase. Write it down.',
    'PINs und Passwörter kommen mit, verschlüsselt mit diesem Kennwort. Bitte aufschreiben.',
    'Los PIN y las claves se incluyen, cifrados con esta contraseña. Anótela.',
  ],
  withoutSecrets: [
    'Without one, PINs and passwords are left out.',
    'Ohne Kennwort bleiben PINs und Passwörter draußen.',
    'Sin ella, los PIN y las claves quedan fuera.',
  ],
  make: ['Download a backup', 'Sicherung herunterladen', 'Descargar una copia'],
  making: ['Making the backup …', 'Sicherung wird erstellt …', 'Creando la copia …'],
  made: [
    '{name} is made. Keep it on another computer.',
    '{name} ist erstellt. Auf einem anderen Computer aufbewahren.',
    '{name} está creado. Guárdelo en otro ordenador.',
  ],
  unsound: [
    'The record has been changed, so this file cannot be restored here. Keep it, and tell the quality engineer.',
    'Die Aufzeichnung wurde verändert, daher lässt sich diese Datei hier nicht wiederherstellen. Aufbewahren und die Qualitätssicherung informieren.',
    'El registro ha sido alterado, así que este archivo no se puede restaurar aquí. Guárdelo y avise a calidad.',
  ],
  toRestore: ['Restore …', 'Wiederherstellen …', 'Restaurar …'],
  needsRestart: [
    'To restore a backup, the controller restarts without checking stickers. The machine stays stopped. Nothing is replaced yet.',
    'Zum Wiederherstellen startet die Steuerung neu und prüft keine Etiketten. Die Maschine bleibt stehen. Noch wird nichts ersetzt.',
    'Para restaurar una copia, el controlador se reinicia sin comprobar etiquetas. La máquina sigue parada. Aún no se sustituye nada.',
  ],
  restart: ['Restart for restoring', 'Dafür neu starten', 'Reiniciar para restaurar'],
  chooseWhy: [
    'Choose a backup. You see what it holds before anything is replaced.',
    'Eine Sicherung wählen. Bevor etwas ersetzt wird, erscheint ihr Inhalt.',
    'Elija una copia. Verá lo que contiene antes de que se sustituya nada.',
  ],
  choose: ['Choose the file', 'Datei wählen', 'Elegir el archivo'],
  sending: ['Sending: {percent} %', 'Wird gesendet: {percent} %', 'Enviando: {percent} %'],
  checking: [
    'Checking the file. A long history takes some minutes.',
    'Die Datei wird geprüft. Bei vielen Rollen dauert das einige Minuten.',
    'Comprobando el archivo. Con muchos rollos tarda unos minutos.',
  ],
  line: ['Line', 'Linie', 'Línea'],
  date: ['Date', 'Datum', 'Fecha'],
  rolls: ['Rolls', 'Rollen', 'Rollos'],
  jobs: ['Jobs', 'Aufträge', 'Trabajos'],
  users: ['Users', 'Benutzer', 'Usuarios'],
  passphrase: ['Passphrase of the backup', 'Kennwort der Sicherung', 'Contraseña de la copia'],
  replacesLine: [
    'This replaces the line that is here, which is kept aside. Your own PIN stays.',
    'Das ersetzt die jetzige Linie; sie wird beiseitegelegt. Die eigene PIN bleibt.',
    'Esto sustituye la línea actual, que se guarda aparte. Su propio PIN se mantiene.',
  ],
  replacesJournal: [
    'This file holds only the rolls. They replace those here, which are kept aside. Settings, jobs and users stay.',
    'Diese Datei enthält nur die Rollen. Sie ersetzen die jetzigen; diese werden beiseitegelegt. Einstellungen, Aufträge und Benutzer bleiben.',
    'Este archivo solo contiene los rollos. Sustituyen a los actuales, que se guardan aparte. La configuración, los trabajos y los usuarios se mantienen.',
  ],
  again: [
    'To enter again afterwards: {what}.',
    'Danach neu einzugeben: {what}.',
    'Después habrá que introducir de nuevo: {what}.',
  ],
  againWithout: [
    'Without the passphrase, to enter again: {what}.',
    'Ohne Kennwort neu einzugeben: {what}.',
    'Sin la contraseña habrá que introducir de nuevo: {what}.',
  ],
  pins: ['PINs for {names}', 'PINs für {names}', 'los PIN de {names}'],
  'mqtt.passwordFile': ["the broker's password", 'das Passwort des Brokers', 'la clave del bróker'],
  'mqtt.keyFile': [
    'the certificate for the broker',
    'das Zertifikat für den Broker',
    'el certificado para el bróker',
  ],
  'web.keyFile': [
    "the page's certificate (until then it is not encrypted)",
    'das Zertifikat der Seite (bis dahin unverschlüsselt)',
    'el certificado de la página (hasta entonces, sin cifrar)',
  ],
  restore: ['Replace with this backup', 'Durch Sicherung ersetzen', 'Sustituir por esta copia'],
  restoring: ['Restoring …', 'Wird wiederhergestellt …', 'Restaurando …'],
  starting: [
    'Restored. The controller starts, and the machine stays stopped.',
    'Wiederhergestellt. Die Steuerung startet, die Maschine bleibt stehen.',
    'Restaurado. El controlador se inicia y la máquina sigue parada.',
  ],
} satisfies Record<string, Row>;
