/** What can be wrong with a value in the settings or in a job. */
export default {} as const;
