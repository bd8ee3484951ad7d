import type { Row } from '../../base/texts/language.ts';

export const findings = {
  good: [
    'The broker works, and takes this line’s messages.',
    'Der Broker funktioniert und nimmt die Meldungen dieser Linie an.',
    'El bróker funciona y acepta los mensajes de esta línea.',
  ],
  goodButOld: [
    'The broker takes the connection. It has no MQTT 5, so its access rules cannot be tested.',
    'Der Broker nimmt die Verbindung an. Ohne MQTT 5 lassen sich seine Zugriffsregeln nicht prüfen.',
    'El bróker acepta la conexión. Sin MQTT 5 no se pueden probar sus reglas de acceso.',
  ],
  goodButNoQos: [
    'The broker takes only QoS 0, so it may drop messages unnoticed. Ask its owner for QoS 1.',
    'Der Broker nimmt nur QoS 0 an und kann Meldungen unbemerkt verwerfen. Den Betreiber um QoS 1 bitten.',
    'El bróker solo acepta QoS 0 y puede perder mensajes sin aviso. Pida QoS 1 a su responsable.',
  ],
  goodButNoRetain: [
    'The broker does not keep the line’s last state. Ask its owner for retained messages.',
    'Der Broker behält den letzten Zustand der Linie nicht. Den Betreiber um Retained Messages bitten.',
    'El bróker no conserva el último estado de la línea. Pida mensajes retenidos a su responsable.',
  ],
  goodButSmall: [
    'The broker takes only small packets, so long messages are shortened. Ask its owner for 128 KiB.',
    'Der Broker nimmt nur kleine Pakete an, lange Meldungen werden gekürzt. Den Betreiber um 128 KiB bitten.',
    'El bróker solo acepta paquetes pequeños y los mensajes largos se acortan. Pida 128 KiB a su responsable.',
  ],
  busy: [
    'The broker is busy or over its quota. Try again, or ask its owner.',
    'Der Broker ist ausgelastet oder sein Kontingent ist erschöpft. Erneut versuchen oder den Betreiber fragen.',
    'El bróker está ocupado o ha agotado su cuota. Reinténtelo o consulte a su responsable.',
  ],
  clientId: [
    'The broker refuses the client ID. Ask its owner for one, and enter it in the settings.',
    'Der Broker lehnt die Client-ID ab. Beim Betreiber eine erfragen und in den Einstellungen eintragen.',
    'El bróker rechaza el ID de cliente. Pida uno a su responsable e indíquelo en la configuración.',
  ],
  name: [
    'The network does not know the name {host}. Check its spelling, or give the IP address.',
    'Das Netz kennt den Namen {host} nicht. Schreibweise prüfen oder die IP-Adresse angeben.',
    'La red no conoce el nombre {host}. Revíselo o indique la dirección IP.',
  ],
  port: [
    '{host} is there, but no broker is at this port. It is usually 1883, or 8883 with TLS.',
    '{host} ist erreichbar, aber an diesem Port ist kein Broker. Üblich ist 1883, mit TLS 8883.',
    '{host} responde, pero no hay bróker en este puerto. Suele ser 1883, u 8883 con TLS.',
  ],
  silent: [
    '{host} does not answer. Check the address, the cable and the firewall.',
    '{host} antwortet nicht. Adresse, Kabel und Firewall prüfen.',
    '{host} no responde. Revise la dirección, el cable y el cortafuegos.',
  ],
  password: [
    'The broker refuses this user or password.',
    'Der Broker lehnt diesen Benutzer oder dieses Passwort ab.',
    'El bróker rechaza este usuario o esta contraseña.',
  ],
  certificateName: [
    'The broker’s certificate is not for {host}. Use the name that it was made for.',
    'Das Zertifikat des Brokers gilt nicht für {host}. Den Namen aus dem Zertifikat verwenden.',
    'El certificado del bróker no es para {host}. Use el nombre del certificado.',
  ],
  certificateTime: [
    'The broker’s certificate is not valid today. Check this controller’s clock, then the certificate.',
    'Das Zertifikat des Brokers ist heute nicht gültig. Erst die Uhr dieser Steuerung prüfen, dann das Zertifikat.',
    'El certificado del bróker no es válido hoy. Revise el reloj de este controlador y luego el certificado.',
  ],
  clientCertificate: [
    'The broker wants a client certificate. Give mqtt.certFile and keyFile in the settings.',
    'Der Broker verlangt ein Client-Zertifikat. mqtt.certFile und keyFile in den Einstellungen angeben.',
    'El bróker exige un certificado de cliente. Indique mqtt.certFile y keyFile en la configuración.',
  ],
  untrusted: [
    'The broker’s certificate is not trusted. Add the certificate of the CA that signed it.',
    'Dem Zertifikat des Brokers wird nicht vertraut. Das Zertifikat der ausstellenden CA hinzufügen.',
    'El certificado del bróker no es de confianza. Añada el certificado de la CA que lo firmó.',
  ],
  protocol: [
    'Something answers, but not as expected. A port with TLS needs mqtts://, and one without needs mqtt://.',
    'Etwas antwortet, aber nicht wie erwartet. Ein Port mit TLS braucht mqtts://, einer ohne mqtt://.',
    'Algo responde, pero no como se espera. Un puerto con TLS necesita mqtts://, y uno sin TLS, mqtt://.',
  ],
  access: [
    'The broker lets this user in, but its access rules bar the topics under {root}.',
    'Der Broker lässt diesen Benutzer zu, aber seine Zugriffsregeln sperren die Topics unter {root}.',
    'El bróker admite a este usuario, pero sus reglas de acceso bloquean los temas de {root}.',
  ],
} satisfies Record<string, Row>;

export const refusals = {
  passwordAgain: [
    'The address has changed. Type the password again.',
    'Die Adresse hat sich geändert. Das Passwort erneut eingeben.',
    'La dirección ha cambiado. Escriba de nuevo la contraseña.',
  ],
  needsUser: [
    'A password needs a user.',
    'Zum Passwort gehört ein Benutzer.',
    'La contraseña necesita un usuario.',
  ],
  noCertificate: [
    'This file is no certificate. Choose a PEM or DER file of at most 64 KiB.',
    'Diese Datei ist kein Zertifikat. Eine PEM- oder DER-Datei bis 64 KiB wählen.',
    'Este archivo no es un certificado. Elija un archivo PEM o DER de 64 KiB como máximo.',
  ],
} satisfies Record<string, Row>;
