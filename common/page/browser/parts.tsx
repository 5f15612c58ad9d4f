import type { VNode } from 'preact';
import { splitUrl } from '../../addresses.js';
import type { Tone } from '../tone.js';

export const Badge = ({ tone, text }: { tone: Tone; text: string }): VNode => (
  <span class={`badge strong ${tone}`}>{text}</span>
);

export function RequestLine({ method, url }: { method: string; url: string }): VNode {
  const [origin] = splitUrl(url);
  return (
    <span class="request" title={url}>
      <b>{method}</b> {url.slice(origin.length) || '/'} <span class="faint">{origin.split('://')[1]}</span>
    </span>
  );
}
