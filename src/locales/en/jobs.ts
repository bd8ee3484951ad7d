/** What the Set-up tab says about jobs. */
export default {} as const;
