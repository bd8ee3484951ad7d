/** What can be wrong with a job or its list. */
export default {} as const;
