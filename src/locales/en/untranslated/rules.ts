/** Details and refusals that the rules for a roll and the controller give. */
export default {
  'detail.noGrade': "The scanner gave it no grade. Check the scanner's output format.",
} as const;
