/**
 * The entry point of the page's thread. It lowers the thread's priority and limits its heap, and only then loads the
 * server. A static import would load the server first, at the line's own priority.
 */
import { yieldToTheLine } from '../../base/priority.ts';
import { keepHeapsSmall } from '../../base/v8-flags.ts';

/** The page gets the processor after the line, but before the reports. */
const NICENESS = 5;

yieldToTheLine(NICENESS);
keepHeapsSmall();
await import('./serve-line.ts');
