/** The texts of the Set-up tab. */
export default {} as const;
