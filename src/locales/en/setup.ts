/** What the controller answers to the Set-up tab. */
export default {} as const;
