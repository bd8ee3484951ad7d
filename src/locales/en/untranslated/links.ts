/** `src/links/mqtt/refusals.ts` takes its list of reasons from the broker's texts. */
export { default } from '../broker.ts';
