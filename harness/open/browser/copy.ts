import { report } from '../../../server/dashboard/browser/status.js';

export const copy = (text: string, name: string): void =>
  report(navigator.clipboard.writeText(text).then(() => `Copied ${name}`));
