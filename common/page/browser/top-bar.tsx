import type { RenderableProps, VNode } from 'preact';

const { style } = document.documentElement;
const themeKey = 'backcourt-theme';
const themeLabel = 'Switch between light and dark';

function withStorage(action: () => void): void {
  try {
    action();
  } catch {
    // A sandboxed frame, as CI servers use for artifacts, has no storage. The choice then lasts until a reload.
  }
}

withStorage(() => (style.colorScheme = localStorage.getItem(themeKey) ?? ''));

/** The theme follows the system's until this is called. */
function switchTheme(): void {
  const dark = style.colorScheme ? style.colorScheme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  style.colorScheme = dark ? 'light' : 'dark';
  withStorage(() => localStorage.setItem(themeKey, style.colorScheme));
}

export const TopBar = ({ name, children }: RenderableProps<{ name: string }>): VNode => (
  <header class="top bar">
    <h1>
      <svg viewBox="0 0 24 24" aria-hidden="true">
        <path d="M2 4h20v16H2zM12 4v16M2 12h5m10 0h5M7 4v16M17 4v16" />
      </svg>
      backcourt<span class="faint">{name}</span>
    </h1>
    {children}
    <button class="theme faint" aria-label={themeLabel} title={themeLabel} onClick={switchTheme}>
      <svg viewBox="0 0 24 24" aria-hidden="true">
        <circle cx="12" cy="12" r="8" />
        <path d="M12 4a8 8 0 0 1 0 16z" fill="currentColor" />
      </svg>
    </button>
  </header>
);
