/** What can be wrong with the broker. */
export default {} as const;
