/** Rare faults of a scanned code. */
export default {} as const;
