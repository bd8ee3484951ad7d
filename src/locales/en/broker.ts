/** What can be wrong with the broker. */
export default {
  'broker.refusal': '{explanation}[ ({detail})]',
  'broker.refusal.not-authorized':
    "The broker does not let this line write {topic}. Ask the broker's owner for write access.",
  'broker.refusal.not-subscribed':
    "The broker does not let this line read {topic}. Ask the broker's owner for read access.",
  'broker.refusal.rejected':
    "The broker rejects the messages on {topic}. Ask the broker's owner what its log says of them.",
  'broker.refusal.hangs-up':
    "The broker hangs up at each message on {topic}. Ask the broker's owner for write access, and what its log says.",
  'broker.refusal.too-large':
    "A message on {topic} is too large for the broker, even when shortened. Ask the broker's owner to allow packets and messages of {kibibytes} KiB.",
  'broker.refusal.shortened':
    "The broker's size limit refuses a whole {topic}, so it is shortened. Ask the broker's owner to allow packets and messages of {kibibytes} KiB.",
  'broker.refusal.busy':
    "The broker is busy or over its quota, so {topic} is slowed. Ask the broker's owner for a higher quota.",
  'broker.refusal.unacknowledged':
    "The broker takes the connection but acknowledges nothing, so the line connects anew. Ask the broker's owner to check its load and its disk.",
  'broker.refusal.no-qos':
    "The broker takes only QoS 0, so it may drop an event or a command without a word. Ask the broker's owner for QoS 1.",
  'broker.refusal.no-retain':
    "The broker retains nothing, so a new subscriber has no state until it changes. Ask the broker's owner for retained messages.",
  'broker.refusal.disconnected':
    "The Sparkplug node {topic} is not connected. Ask the broker's owner for a second connection, and access to its topics.",

  // Why there is no connection. These follow a colon in a longer text, so they have no full stop at the end.
  'broker.closed': 'the connection was closed',
  'broker.idTaken': 'another client has taken its id',
  'broker.ended': 'the broker has ended the connection ({reason})',
  'broker.endedWithoutReason': 'the broker has ended the connection (no reason)',
  'broker.acknowledgesNothing': 'the broker acknowledges nothing',
  'broker.needsClientId': "{problem}. Ask the broker's owner for a client id, and set mqtt.clientId",
  'broker.needsQuota': "{problem}. Ask the broker's owner for a higher quota",
  'broker.needsReadAccess': "{problem}. Ask the broker's owner for read access to {topic}",
  'broker.problemAt': '{url}: {problem}',

  'broker.onlyStopIsTaken': `Another controller, on {host}, has this line's name, so only "stop" is taken.`,

  'credentials.unreadable': '{keys}: {problem}',
  'credentials.noPassword':
    'mqtt.passwordFile: {path} begins with no password. Write the password on its first line.',
  'credentials.badCa': "mqtt.caFile: {problem}. Give the CA's certificate as a PEM file.",
  'credentials.badKeyPair':
    'mqtt.certFile and keyFile: {problem}. Give a certificate and its unencrypted key as PEM files.',
} as const;
