/** What can be wrong with the journal, a backup or a report. */
export default {} as const;
