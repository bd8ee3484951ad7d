/** The labels of the job form's fields and choices. */
export default {} as const;
