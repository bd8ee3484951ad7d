/** The page's requests to its server. */

import { useEffect, useState } from 'preact/hooks';
import type { Message } from '../../../../machines/message.ts';

/**
 * A request that has failed. The status is 0 if no answer came, and `problem` is the server's reason if it gave one.
 */
export class Refusal extends Error {
  readonly status: number;
  readonly problem: Message | undefined;

  constructor(status: number, problem?: Message) {
    super(problem?.id);
    this.status = status;
    this.problem = problem;
  }
}

interface Options {
  /** With a body, the request is a POST. A blob is sent as it is, and anything else as JSON. */
  body?: object;
  /** Without it, the token of the open session is sent. */
  token?: string | undefined;
  withinMs?: number;
}

let sessionToken: string | undefined;

export function setSessionToken(token: string | undefined): void {
  sessionToken = token;
}

/** A path that does not begin with a slash is under `/page/`. */
export async function request<T>(
  path: string,
  { body, token = sessionToken, withinMs = 60_000 }: Options = {},
): Promise<T> {
  const headers = { 'Content-Type': 'application/json', ...(token && { Authorization: `Bearer ${token}` }) };
  let status: number;
  let answer: T & { problem?: Message };
  try {
    const response = await fetch(path.startsWith('/') ? path : `/page/${path}`, {
      signal: AbortSignal.timeout(withinMs),
      headers,
      ...(body && { method: 'POST', body: body instanceof Blob ? body : JSON.stringify(body) }),
    });
    status = response.status;
    answer = await response.json();
  } catch {
    throw new Refusal(0);
  }
  if (status !== 200) throw new Refusal(status, answer.problem);
  return answer;
}

const RETRY_MS = 2000;

/**
 * Fetches a path, and tries again until that succeeds. When the path changes, the old answer is kept until the new
 * request has ended.
 */
export function useAnswer<T>(path: string | null, delayMs = 0): { answer?: T; error?: unknown } {
  const [result, setResult] = useState<{ answer?: T; error?: unknown }>({});
  useEffect(() => {
    if (path === null) return;
    let isWanted = true;
    let timer = window.setTimeout(async function attempt() {
      const next = await request<T>(path).then(
        (answer) => ({ answer }),
        (error: unknown) => ({ error }),
      );
      if (!isWanted) return;
      setResult(next);
      if ('error' in next) timer = window.setTimeout(attempt, RETRY_MS);
    }, delayMs);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [path, delayMs]);
  return result;
}
