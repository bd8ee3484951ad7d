/** Rare reasons why an action is refused. */
export default {} as const;
