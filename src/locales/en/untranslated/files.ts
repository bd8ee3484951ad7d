/** What can be wrong with a file, a table or a workbook. */
export default {} as const;
