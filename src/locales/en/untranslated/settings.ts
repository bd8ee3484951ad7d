/** What can be wrong with a line's settings or its users. */
export default {} as const;
