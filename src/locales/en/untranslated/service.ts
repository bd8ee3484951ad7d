/** Why the service cannot start or serve its page. Only the log can show these. */
export default {
  'service.cannotChangeUser': 'setpriv cannot be run ({problem}). Use "sudo -u {user}".',
  'server.notServed': 'The page is not being served: {why}',
  'server.threadFailed': 'its thread has failed ({problem}).',
  'server.viewFailed': 'the line cannot be shown ({problem}).',
  'monitor.pageNotServed': 'The page cannot be served: {problem}',
} as const;
