/** Why the page's server refuses a request. */
export default {} as const;
