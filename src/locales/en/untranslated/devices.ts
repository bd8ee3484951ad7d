/** What can be wrong with a scanner or a pin. */
export default {} as const;
