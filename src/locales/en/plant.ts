/** The texts of the plant page, which shows every line, and of the Set-up tab's test of a broker. */
export default {
  'plant.title': 'All lines',
  'plant.running': '{count} running',
  'plant.stopped': '{count} stopped',
  'plant.offline': '{count} offline',
  'plant.lost': 'This page cannot see the monitor. Nothing is known of any line.',
  'plant.noBroker': 'The monitor cannot reach the broker.',
  'plant.empty': 'No line has reported to this broker yet.',
  'plant.nameClash': 'Name used twice',
  'plant.ownPage': "Open the line's page",
  'plant.noEvents': 'No event has come since the monitor started.',
  'signal.offline': 'Offline',
  perMinute: '{rate}/min',
  'phase.awaitingNewRoll': 'Between rolls',
  'phase.enumeratedRun': 'In a roll',
  'phase.qcBlock': 'QC block',
  'event.fault': 'Defect',
  'event.stop': 'Stopped',
  'event.hold': 'Also held',
  'event.warning': 'Warning',
  'event.cleared': 'Cleared',
  'event.resume': 'Resumed',
  'event.roll-opened': 'Roll opened',
  'event.roll-closed': 'Roll closed',
  'event.roll-amended': 'Verdict changed',
  'event.block-opened': 'QC block',
  'event.action': 'Action',
  'event.proved': 'Mend proved',
  'event.marked': 'Defect marked',
  'event.resolved': 'Resolved',
  'event.journal-replaced': 'Journal replaced',

  'brokerTrial.good': 'The broker works, and takes this line’s messages.',
  'brokerTrial.goodButOld':
    'The broker takes the connection. It has no MQTT 5, so its access rules cannot be tested.',
  'brokerTrial.goodButNoQos':
    'The broker takes only QoS 0, so it may drop messages unnoticed. Ask its owner for QoS 1.',
  'brokerTrial.goodButNoRetain':
    'The broker does not keep the line’s last state. Ask its owner for retained messages.',
  'brokerTrial.goodButSmall':
    'The broker takes only small packets, so long messages are shortened. Ask its owner for 128 KiB.',
  'brokerTrial.busy': 'The broker is busy or over its quota. Try again, or ask its owner.',
  'brokerTrial.clientIdRefused':
    'The broker refuses the client ID. Ask its owner for one, and enter it in the settings.',
  'brokerTrial.unknownHost':
    'The network does not know the name {host}. Check its spelling, or give the IP address.',
  'brokerTrial.wrongPort':
    '{host} is there, but no broker is at this port. It is usually 1883, or 8883 with TLS.',
  'brokerTrial.noAnswer': '{host} does not answer. Check the address, the cable and the firewall.',
  'brokerTrial.wrongPassword': 'The broker refuses this user or password.',
  'brokerTrial.certificateName':
    'The broker’s certificate is not for {host}. Use the name that it was made for.',
  'brokerTrial.certificateTime':
    'The broker’s certificate is not valid today. Check this controller’s clock, then the certificate.',
  'brokerTrial.clientCertificate':
    'The broker wants a client certificate. Give mqtt.certFile and keyFile in the settings.',
  'brokerTrial.untrusted':
    'The broker’s certificate is not trusted. Add the certificate of the CA that signed it.',
  'brokerTrial.wrongProtocol':
    'Something answers, but not as expected. A port with TLS needs mqtts://, and one without needs mqtt://.',
  'brokerTrial.noAccess': 'The broker lets this user in, but its access rules bar the topics under {root}.',
  'brokerTrial.outcome': '{findings}[ ({detail})]',
  'brokerForm.passwordAgain': 'The address has changed. Type the password again.',
  'brokerForm.needsUser': 'A password needs a user.',
  'brokerForm.noCertificate': 'This file is no certificate. Choose a PEM or DER file of at most 64 KiB.',
} as const;
