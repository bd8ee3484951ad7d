/** Why the service cannot start or go on. */
export default {
  'service.notStarted': 'The controller has not started.',

  // Why the last settings that worked have been put back.
  'fallBack.startsCutShort': '{count} starts with the new settings were cut short.',
  'fallBack.fileTorn': 'The settings file was torn, empty or missing, as after a power cut.',
  'fallBack.addressNotReached':
    'Nobody opened the page at {address} in time. Only the address, gateway and name servers were taken back.',
  'fallBack.dhcpAddressNotReached':
    'Nobody opened the page at the address from DHCP in time. Only the address, gateway and name servers were taken back.',
} as const;
