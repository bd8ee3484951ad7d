/** Why the page's server refuses a request, or cannot listen. */
export default {
  'server.unknownHost':
    "This page does not go by that host name. Add the name to web.names, or to the monitor's --names.",
  'server.otherSite': 'Requests from another site are refused.',
  'server.bodyTooLarge': 'The body must state its length, and have at most {maxBytes} bytes.',
  'server.bodyNotJson': 'Send the body as application/json.',
  'server.bodyNotObject': 'The body is not a JSON object.',
  'server.noSuchRoute': 'There is no such route.',
  'server.badCertificate':
    "The page's certificate: {problem}. Give a certificate and its unencrypted key as PEM files.",
  'server.portTaken': 'port {port} is taken. End the program that has it, or choose another port.',
  'server.portPrivileged': 'port {port} needs privileges. Choose a port above 1023.',
  'server.foreignAddress': '{host} is no address of this machine. Check the host to listen on.',
  'server.unknownAddress': '{host} is no known name. Check the host to listen on.',
  'server.borrowNeedsSupervisor': 'Only a supervisor may borrow the scanner.',
  'server.noHealthYet': 'The controller has not started.',
  'server.nameAndPinNeeded': 'Give a name and a PIN, as text.',
  'server.jobNameNeeded': "Give the job's name, as text.",
  'server.demoCannot': 'That cannot be done now.',
  'server.tooManyRequests': 'Too many requests. Try again.',
  'server.devicesInUse': 'The line has the scanner and the pins.',
} as const;
