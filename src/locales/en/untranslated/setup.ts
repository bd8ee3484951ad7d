/** The findings of the check-up, and the set-up's rare errors. */
export default {} as const;
