import type { ComponentChildren, JSX } from 'preact';
import { Signal } from './signal.tsx';

/** Fills the page when nothing that it showed can be trusted any more, such as when the connection is lost. */
export function FullPageNotice({
  text,
  children,
}: {
  text: string;
  children?: ComponentChildren;
}): JSX.Element {
  return (
    <div class="unseen">
      <Signal name="lost" size="large" />
      <p role="alert">{text}</p>
      {children}
    </div>
  );
}
