/** Why the service cannot start or go on. */
export default {} as const;
