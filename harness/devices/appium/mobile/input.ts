import { errors } from 'appium/driver.js';
import { base64, either, filled, flag, number, oneOf, string, type Fields } from '../../../../common/shape.js';
import { unknownWord } from '../../../../common/spelling.js';
import { command, numeric, type MobileCommand } from './command.js';

/** The codes of `EditorInfo`. */
const editorActions: Record<string, number> = {
  normal: 0,
  unspecified: 0,
  none: 1,
  go: 2,
  search: 3,
  send: 4,
  next: 5,
  done: 6,
  previous: 7,
};

function editorActionCode(action: string | number): number {
  const name = String(action).toLowerCase();
  if (/^\d+$/.test(name)) return Number(name);
  if (Object.hasOwn(editorActions, name)) return editorActions[name]!;
  throw new errors.InvalidArgumentError(unknownWord('The editor action', name, Object.keys(editorActions)));
}

/** Gathers the arguments that mean something only together. */
function group(args: Record<string, unknown>, names: Record<string, string>): object | undefined {
  const given = Object.entries(names).filter(([, name]) => args[name] !== undefined);
  if (given.length === 0) return undefined;
  const all = Object.values(names);
  if (given.length < all.length) throw new errors.InvalidArgumentError(`Give all of ${all.join(', ')}, or none.`);
  return Object.fromEntries(given.map(([key, name]) => [key, args[name]]));
}

const originOf = (elementId: unknown): object | undefined => (elementId ? { ELEMENT: elementId } : undefined);

function gesture(route: string, required: Fields, optional: Fields): MobileCommand {
  return command(
    { required, optional: { elementId: filled, ...optional } },
    (driver, args: Record<string, unknown>) => {
      const { direction, percent, speed, duration } = args;
      return driver.ui('POST', `appium/gestures/${route}`, {
        origin: originOf(args.elementId),
        offset: group(args, { x: 'x', y: 'y' }),
        start: group(args, { x: 'startX', y: 'startY' }),
        end: group(args, { x: 'endX', y: 'endY' }),
        area: group(args, { left: 'left', top: 'top', width: 'width', height: 'height' }),
        direction,
        percent,
        speed,
        duration,
      });
    },
  );
}

const point = { x: numeric, y: numeric };
const sweep = { left: numeric, top: numeric, width: numeric, height: numeric, speed: numeric };
const typed = either(string, number(), flag);
const contentType = oneOf('plaintext', 'PLAINTEXT');

const answerAlert = (answer: string): MobileCommand =>
  command({ optional: { buttonLabel: string } }, (driver, args) => driver.ui('POST', `alert/${answer}`, args));

export const inputCommands: Record<string, MobileCommand> = {
  clickGesture: gesture('click', {}, point),
  doubleClickGesture: gesture('double_click', {}, point),
  longClickGesture: gesture('long_click', {}, { ...point, duration: numeric }),
  dragGesture: gesture('drag', { endX: numeric, endY: numeric }, { startX: numeric, startY: numeric, speed: numeric }),
  flingGesture: gesture('fling', { direction: string }, sweep),
  pinchCloseGesture: gesture('pinch_close', { percent: numeric }, sweep),
  pinchOpenGesture: gesture('pinch_open', { percent: numeric }, sweep),
  scrollGesture: gesture('scroll', { direction: string, percent: numeric }, sweep),
  swipeGesture: gesture('swipe', { direction: string, percent: numeric }, sweep),
  scroll: command(
    { required: { strategy: filled, selector: filled }, optional: { elementId: filled, maxSwipes: numeric } },
    (driver, { elementId, ...params }) =>
      driver.ui('POST', 'gestures/scroll_to', { origin: originOf(elementId), params }),
  ),
  pressKey: command(
    {
      required: { keycode: numeric },
      optional: { metastate: numeric, flags: numeric, source: numeric, isLongPress: flag },
    },
    (driver, { isLongPress, ...key }) =>
      driver.ui('POST', `appium/device/${isLongPress ? 'long_' : ''}press_keycode`, key),
  ),
  type: command({ required: { text: typed } }, async ({ device }, { text }) => {
    if (text !== '') await device.type(String(text));
    return text !== '';
  }),
  replaceElementValue: command({ required: { elementId: filled, text: typed } }, (driver, { elementId, text }) =>
    driver.ui('POST', `element/${encodeURIComponent(elementId)}/value`, { text: String(text), replace: true }),
  ),
  performEditorAction: command({ required: { action: either(string, number()) } }, ({ device }, { action }) =>
    device.performEditorAction(editorActionCode(action)),
  ),
  // The device has no on-screen keyboard.
  isKeyboardShown: command({}, () => false),
  hideKeyboard: command({}, () => false),
  acceptAlert: answerAlert('accept'),
  dismissAlert: answerAlert('dismiss'),
  setClipboard: command({ required: { content: base64 }, optional: { contentType, label: string } }, (driver, args) =>
    driver.ui('POST', 'appium/device/set_clipboard', args),
  ),
  getClipboard: command({ optional: { contentType } }, (driver) => driver.ui('POST', 'appium/device/get_clipboard')),
};
