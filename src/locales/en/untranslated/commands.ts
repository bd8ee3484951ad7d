/** The errors of the commands. */
export default {} as const;
