/** The notes on the controller's health. */
export default {
  'vitals.nameClash': "Another controller, on {host}, has this line's name. Give each its own.",
  'vitals.brokerRefuses': '[{problem}. ]{refusals}',
} as const;
