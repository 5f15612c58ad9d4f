import assert from 'node:assert/strict';
import { byScrolling, selectorOf, type Locator } from '../../../harness/journey/locator.js';
import { locateField, locateView } from '../../../harness/journey/naming.js';
import { viewsIn } from '../../../harness/journey/screen.js';

const screen = (xml: string) => viewsIn(`<hierarchy>${xml}</hierarchy>`, 'com.example');
const written = (locator?: Locator) => locator && selectorOf(locator);
const view = (name: string, xml: string) => written(locateView(name, screen(xml)));
const field = (name: string, xml: string) => written(locateField(name, screen(xml)));

describe('the view that a step names', () => {
  it('is found by id only where UiAutomator2 would complete that id rightly', () => {
    assert.equal(view('go', '<Button resource-id="com.example:id/go"/>'), 'id=go');
    assert.equal(view('go', '<Button resource-id="com.android.other:id/go"/>'), 'id=com.android.other:id/go');
    assert.equal(view('go', '<View resource-id="go"/>'), 'android=new UiSelector().resourceId("go")');
  });

  it('is the one with exactly that text, before one in other capitals', () => {
    assert.equal(view('Save', '<A text="SAVE"/><A text="Save"/>'), 'android=new UiSelector().text("Save")');
    assert.equal(view('Save', '<A text="SAVE"/>'), 'android=new UiSelector().text("SAVE")');
    assert.equal(view('*', '<A text=""/><A text=":"/>'), undefined);
  });

  it('is written with no escape but the one that UiAutomator2 knows', () => {
    assert.equal(view('"A"', `<A text='"A"'/>`), String.raw`android=new UiSelector().text("\"A\"")`);
    assert.equal(view('a\\b', '<A text="a\\b"/>'), '//*[@text="a\\b"]');
  });

  it('is not written as what WebdriverIO takes for a picture', () => {
    assert.equal(view('a.png', '<A content-desc="a.png"/>'), 'android=new UiSelector().description("a.png")');
  });

  it('is scrolled to in the largest list, and not at all without one', () => {
    const tabs = '<A scrollable="true" bounds="[0,0][720,90]"/>';
    const [first] = byScrolling('x', screen(`${tabs}<A scrollable="true" bounds="[0,90][720,900]"/>`));
    assert.match(first.value, /^new UiScrollable\(new UiSelector\(\)\.scrollable\(true\)\.instance\(1\)\)/);
    assert.deepEqual(byScrolling('x', screen('<A text="y"/>')), []);
  });
});

describe('the field that a step names', () => {
  it('is the one in a TextInputLayout, by the layout’s id or by the hint', () => {
    const layout = '<LinearLayout resource-id="com.example:id/box"><EditText hint="Email" text="a"/></LinearLayout>';
    assert.equal(field('box', layout), '//*[@hint="Email"]');
    assert.equal(field('Email', layout), '//*[@hint="Email"]');
  });

  it('is the one that holds the label, and not the one under a heading in the same words', () => {
    const form = `
      <TextView text="Name" bounds="[0,0][100,20]"/>
      <EditText bounds="[0,20][100,60]"><TextView text="Title"/></EditText>
      <EditText bounds="[0,60][100,100]"><TextView text="Name"/></EditText>`;
    assert.equal(field('Name', form), '//*[@class="EditText"][.//*[@text="Name"]]');
  });

  it('is the one under its label when there are two columns', () => {
    const form = `
      <TextView text="From" bounds="[0,0][50,20]"/><TextView text="To" bounds="[100,0][150,20]"/>
      <EditText resource-id="com.example:id/a" bounds="[0,20][100,60]"/>
      <EditText resource-id="com.example:id/b" bounds="[100,20][200,60]"/>`;
    assert.deepEqual([field('From', form), field('To', form)], ['id=a', 'id=b']);
  });

  it('is none when other words stand between', () => {
    const form = `
      <TextView text="Sign in" bounds="[0,0][100,20]"/><TextView text="Email" bounds="[0,20][100,40]"/>
      <EditText bounds="[0,40][100,80]"/>`;
    assert.equal(field('Sign in', form), undefined);
  });

  it('is the only one on screen, as EditText, when it has no name at all', () => {
    assert.equal(field('EditText', '<EditText/>'), 'android=new UiSelector().className("EditText").instance(0)');
    assert.equal(field('EditText', '<EditText/><EditText/>'), undefined);
  });

  it('is not written by an id that other fields share', () => {
    const row = (hint: string) => `<EditText resource-id="com.example:id/input" hint="${hint}"/>`;
    assert.equal(field('Last', row('First') + row('Last')), '//*[@hint="Last"]');
  });
});
