/** What can be wrong with a job or its list. */
export default {
  'job.doesNotFitLine': 'The job {name} does not fit this line: {problem}',
  'job.cutByScanner': 'scanner.separator {problem}',

  // Site rules.
  'siteRule.neverHolds': 'is more than ofLast, so it can never hold. Lower it.',
  'siteRule.notGrade': 'must be a grade: a number, or a letter from A to F.',
  'siteRule.notNumber': 'must be a number.',
  'siteRule.notCode': 'must be 1 to 32 letters, digits, "-", "_" or ".", such as Q-17.',
  'siteRule.nestedWindow': 'is a window within a window. Put them side by side, under "all".',
  'siteRule.wrongOperator': '{operator} does not fit the field {field}. Use one of: {operators}.',
  'siteRule.tooDeep': 'is nested more than {depth} deep. Split the rule.',
  'siteRule.tooManyConditions': 'has more than {most} conditions. Split the rule.',
  'siteRule.codeTwice': '{code} is given twice. Give each rule its own.',
} as const;
