import type { ComponentChildren, JSX } from 'preact';

interface Props {
  label: string;
  kind?: string;
  /** How many characters the value has. The style sheet uses it to choose a font size that fits. */
  length: number;
  children: ComponentChildren;
}

/** One value, as large as its box allows. */
export function Figure({ label, kind = '', length, children }: Props): JSX.Element {
  return (
    <dl class={`figure ${kind}`} style={{ '--length': Math.max(length, 1) }}>
      <dt>{label}</dt>
      <dd>{children}</dd>
    </dl>
  );
}
