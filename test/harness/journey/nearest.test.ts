import assert from 'node:assert/strict';
import { describeNearest } from '../../../harness/journey/nearest.js';
import { viewsIn } from '../../../harness/journey/screen.js';

const screen = (xml: string) => viewsIn(`<hierarchy>${xml}</hierarchy>`, 'com.example');
const form = screen(`
  <android.widget.FrameLayout resource-id="android:id/content">
    <android.widget.TextView text="Welcome back"/>
    <android.widget.EditText resource-id="com.example:id/user_name" text="ann"/>
    <android.widget.EditText content-desc="Password" password="true" text="hunter-22"/>
    <android.widget.CheckBox text="Remember me"/>
    <android.widget.Button content-desc="Sign in" text="GO"/>
  </android.widget.FrameLayout>`);
const lines = (using: string, value: string, views = form) => describeNearest({ using, value }, views).split('\n');

describe('the views nearest to a look-up', () => {
  const remember = '  android=new UiSelector().text("Remember me")  (CheckBox)';
  const scrolled = 'new UiScrollable(new UiSelector().resourceId("user_name")).scrollIntoView';
  for (const [using, value, nearest] of [
    ['accessibility id', 'Sign-In', '  ~Sign in  (Button "GO")'],
    ['accessibility id', 'Remember me', remember],
    ['id', 'com.example:id/username', '  id=user_name  (EditText)'],
    ['-android uiautomator', 'new UiSelector().className("android.widget.TextView").text("Remembr me")', remember],
    ['-android uiautomator', `${scrolled}(new UiSelector().textContains("remember"))`, remember],
    ['xpath', "//android.widget.TextView[@text='Remember you']", remember],
    ['xpath', '//android.widget.CheckBox[2]', remember],
    ['class name', 'android.widget.ImageButton', '  ~Sign in  (Button "GO")'],
  ])
    it(`begin with the likest, for ${value}`, () => {
      assert.deepEqual(lines(using, value).slice(0, 2), ['The nearest views on the screen:', nearest]);
    });

  it('are in reading order when none is alike, with no frame and nothing that was typed', () => {
    assert.deepEqual(lines('accessibility id', 'hunter-22'), [
      'No view is like it. On the screen:',
      '  android=new UiSelector().text("Welcome back")  (TextView)',
      '  id=user_name  (EditText)',
      '  ~Password  (EditText, a password)',
      remember,
      '  ~Sign in  (Button "GO")',
    ]);
  });

  it('are eight at most, of one line each', () => {
    const rows = Array.from({ length: 30 }, (_, n) => `<T content-desc="row ${n}" text="a&#10;${'b'.repeat(99)}"/>`);
    const told = lines('accessibility id', 'Row 29', screen(rows.join('')));
    assert.equal(told[1], `  ~row 29  (T "a\\n${'b'.repeat(58)}...")`);
    assert.deepEqual(told.slice(9), ['  and 22 others']);
  });

  it('end with the advice for a Compose screen that has no tags', () => {
    const compose = screen('<android.view.View><android.widget.TextView text="Hello"/></android.view.View>');
    assert.match(lines('id', 'greeting', compose).at(-1)!, /testTagsAsResourceId/);
  });
});
