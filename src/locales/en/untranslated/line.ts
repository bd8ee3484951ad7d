/** Rare details of the controller's own stops. */
export default {} as const;
