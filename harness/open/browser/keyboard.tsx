import type { RefObject, VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { Target } from '../target.js';
import { middleOf } from './geometry.js';
import { act, typing } from './typing.js';

/** An input drops line breaks, so this stands for one. */
const lineBreak = '⏎';
const shown = (text: string): string => text.replace(/\r?\n/g, lineBreak);

/** A real input holds the field's text, so that pasting, selecting and input methods work as they do anywhere. */
export function Keyboard({ input, targets }: { input: RefObject<HTMLInputElement>; targets: Target[] }): VNode {
  const [target, setTarget] = useState<Target>();
  useLayoutEffect(() => {
    // The next key may come before the next drawing, so these are not left to it.
    const update = (): void => {
      const { target, text } = typing.current();
      input.current.type = target?.field?.isPassword ? 'password' : 'text';
      input.current.classList.toggle('ready', !!target);
      if (input.current.value !== shown(text)) input.current.value = shown(text);
      setTarget(target);
    };
    typing.watch(update);
    update();
  }, []);

  const onInput = (): void => typing.edit(input.current.value.replaceAll(lineBreak, '\n'));
  function onPaste(event: ClipboardEvent): void {
    const text = event.clipboardData?.getData('text').replace(/[\r\n]+$/, '');
    if (!text?.includes('\n')) return;
    event.preventDefault();
    input.current.setRangeText(shown(text), input.current.selectionStart!, input.current.selectionEnd!, 'end');
    onInput();
  }
  function onKeyDown(event: KeyboardEvent): void {
    if (event.isComposing || event.repeat) return;
    if (event.key === 'Enter') act({ type: 'enter' });
    if (event.key !== 'Tab' || event.shiftKey) return;
    const fields = targets.filter(({ field }) => field);
    const at = fields.findIndex(({ selector }) => selector === typing.current().target?.selector);
    const next = at < 0 ? undefined : fields[at + 1];
    if (!next) return;
    event.preventDefault();
    act({ type: 'tap', ...middleOf(next) }, next);
  }
  return (
    <input
      ref={input}
      class="keyboard"
      aria-label="Text of the focused field"
      placeholder={target ? `Type into ${target.selector}` : 'Click a field on the screen, then type'}
      autocomplete={target?.field?.isPassword ? 'new-password' : 'off'}
      autocapitalize="off"
      spellcheck={false}
      onInput={onInput}
      onPaste={onPaste}
      onKeyDown={onKeyDown}
    />
  );
}
