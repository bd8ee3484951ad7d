/** The large signal that says whether the line runs. */

import type { ComponentChildren, JSX } from 'preact';
import { Icon } from './icons.tsx';
import { useWords } from './words.tsx';

export type SignalName = 'running' | 'quality' | 'change' | 'stopped' | 'lost' | 'offline';

/** Matches the stack light. The machine runs when there is no stop, and also while it brings a defect to the table. */
export function signalOf(
  stop: { causes: readonly string[]; isRoutine: boolean } | null,
  table?: { isBringing: boolean },
): SignalName {
  if (stop === null || table?.isBringing) return 'running';
  if (!stop.isRoutine) return 'stopped';
  return stop.causes.includes('quality-control') ? 'quality' : 'change';
}

interface Props {
  name: SignalName;
  size: 'large' | 'medium' | 'small';
  note?: string | undefined;
  children?: ComponentChildren;
}

/** What the line is doing, in colour, shape and words. */
export function Signal({ name, size, note, children }: Props): JSX.Element {
  const t = useWords();
  return (
    <div class={`signal ${name} ${size}`}>
      <Icon name={name} />
      <div role="status">
        <strong>{t(`signal.${name}`)}</strong> {note && <span>{note}</span>}
      </div>
      {children}
    </div>
  );
}
