import { execa } from 'execa';

/** The system's program for opening a file or an address. */
export const opener = ({ darwin: 'open', win32: 'explorer' } as Record<string, string>)[process.platform] ?? 'xdg-open';

/** Whether the opener could be started. The browser is the user's, and outlives this process. */
export function openInBrowser(place: string): boolean {
  const child = execa(opener, [place], { detached: true, stdio: 'ignore', reject: false });
  child.unref();
  return child.pid !== undefined;
}
