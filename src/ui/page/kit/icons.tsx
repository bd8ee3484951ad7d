import type { JSX } from 'preact';

/** SVG paths in a box of 24 by 24. Each signal has its own shape, for people who cannot tell red from green. */
const paths = {
  running: 'M12 0a12 12 0 1 0 0 24a12 12 0 1 0 0-24M9 6l10 6l-10 6z',
  quality: 'M12 0l12 12l-12 12L0 12zM8.5 7.5h2.5v9H8.5zM13 7.5h2.5v9H13z',
  change: 'M12 0l12 12l-12 12L0 12zM12 7.5a4.5 4.5 0 1 0 0 9a4.5 4.5 0 1 0 0-9',
  stopped: 'M7 0h10l7 7v10l-7 7H7l-7-7V7zM5 10h14v4H5z',
  lost: 'M12 1l12 22H0zM10.7 8h2.6v8h-2.6zM10.7 18h2.6v2.6h-2.6z',
  offline: 'M1 1h22v22H1zM6 8l2-2l4 4l4-4l2 2l-4 4l4 4l-2 2l-4-4l-4 4l-2-2l4-4z',
  sound: 'M2 9h4l6-5v16l-6-5H2zM15 8c2.5 2 2.5 6 0 8zM17 4c6.5 4 6.5 12 0 16l-1-1.7c4.8-3.3 4.8-9.3 0-12.6z',
  muted:
    'M2 9h4l6-5v16l-6-5H2zM16 8l2.5 2.5L21 8l1.5 1.5L20 12l2.5 2.5L21 16l-2.5-2.5L16 16l-1.5-1.5L17 12l-2.5-2.5z',
  person: 'M12 2a5 5 0 1 0 0 10a5 5 0 1 0 0-10M3 22c0-10.5 18-10.5 18 0z',
  tick: 'M2 13l3-3l4.5 4.5L19 5l3 3L9.5 20.5z',
  back: 'M1 12l10-9v6h12v6H11v6z',
  forward: 'M23 12L13 3v6H1v6h12v6z',
  space: 'M2 12h3v4h14v-4h3v7H2z',
  erase:
    'M0 12l7-8h17v16H7zM11 8l3 2.7L17 8l1.3 1.3L15.4 12l2.9 2.7L17 16l-3-2.7L11 16l-1.3-1.3l2.9-2.7l-2.9-2.7z',
};

export type IconName = keyof typeof paths;

export function Icon({ name }: { name: IconName }): JSX.Element {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={paths[name]} fill-rule="evenodd" />
    </svg>
  );
}
