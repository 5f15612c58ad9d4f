import type { VNode } from 'preact';

const paths = {
  back: 'M19 12H5m6-6-6 6 6 6',
  rotate: 'M4 11h11v9H4zM9 4h5a5 5 0 0 1 5 5v3m-2.5-2.5L19 12l2.5-2.5',
  online: 'M3 9a14 14 0 0 1 18 0M6 12.5a9 9 0 0 1 12 0M9 16a4.5 4.5 0 0 1 6 0m-3 3v.1',
  offline: 'M3 9a14 14 0 0 1 18 0M6 12.5a9 9 0 0 1 12 0M9 16a4.5 4.5 0 0 1 6 0m-3 3v.1M4 3l16 17',
  restart: 'M12 3v8M7 6.5a7.5 7.5 0 1 0 10 0',
  clear: 'M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13m-8 4v5m4-5v5',
  use: 'M6 4l13 7-6 2-2 6z',
  claim: 'M5 12.5l4.5 4.5L19 7',
};

export type IconName = keyof typeof paths;

export const Icon = ({ name }: { name: IconName }): VNode => (
  <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
    <path d={paths[name]} />
  </svg>
);
