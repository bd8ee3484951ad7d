/** The page's thread. */
import { yieldToTheLine } from '../../base/priority.ts';
import { keepHeapsSmall } from '../../base/v8-flags.ts';

/** Below the line, and above the reports. */
const NICENESS = 5;

/**
 * Hono needs `Headers`, `Request` and `Response`. As Node 20 loads those, it compiles the parser of `fetch`, which
 * takes 3 MB. This thread makes no requests, so it goes without.
 */
function loadWithoutFetch(): void {
  const { WebAssembly: wasm } = globalThis as unknown as { WebAssembly: { compile: unknown } };
  const { compile } = wasm;
  wasm.compile = () => new Promise(() => {});
  new Headers();
  wasm.compile = compile;
  Reflect.deleteProperty(globalThis, 'fetch');
}

yieldToTheLine(NICENESS);
keepHeapsSmall();
loadWithoutFetch();
await import('./serve-line.ts');
