import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { built } from '../paths.js';

const source = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

/**
 * The HTML that goes before and after a page's data. The script and the styles are inline, and the policy allows only
 * those two, so captured text could run nothing and fetch nothing even if it did end up as markup.
 */
export async function pageFrame(name: 'dashboard' | 'report' | 'open'): Promise<{ start: string; end: string }> {
  const read = (extension: string): Promise<string> => readFile(built(`pages/${name}.${extension}`), 'utf8');
  const [script, style] = await Promise.all([read('js'), read('css')]);
  const policy = [
    "default-src 'none'",
    `script-src ${source(script)}`,
    `style-src ${source(style)}`,
    'img-src data:',
    `connect-src ${name === 'report' ? "'none'" : "'self'"}`,
    "base-uri 'none'",
    "form-action 'none'",
  ];
  const start = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="backcourt">
<title>backcourt ${name}</title>
<link rel="icon" href="data:,">
<style>${style}</style>
<body>
<noscript>This page needs its inline script. If a CI server has blocked it, download the file and open that.</noscript>
`;
  return { start, end: `<script>${script}</script>\n</html>\n` };
}
