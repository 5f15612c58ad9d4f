import assert from 'node:assert/strict';
import { viewsIn } from '../../../harness/journey/screen.js';
import { viewOffers } from '../../../harness/open/claims.js';
import { targetsOf } from '../../../harness/open/screen.js';
import { claimTarget, tapsAlikeInMiddle, tapTarget } from '../../../harness/open/target.js';

const screen = (xml: string, secret = 'hunter22') =>
  targetsOf(viewsIn(`<hierarchy><Frame bounds="[0,0][400,800]">${xml}</Frame></hierarchy>`, 'com.example'), (text) =>
    text.includes(secret),
  );
const row = (top: number, name: string) => `
  <Row clickable="true" bounds="[0,${top}][400,${top + 100}]">
    <TextView resource-id="com.example:id/name" text="${name}" bounds="[0,${top}][100,${top + 50}]"/>
    <Button resource-id="com.example:id/like" text="Like" clickable="true" bounds="[150,${top}][250,${top + 100}]"/>
  </Row>`;

describe('the view that is pointed at', () => {
  it('is a button by its tag, and its words for a claim', () => {
    const targets = screen(
      '<View resource-id="go" clickable="true" bounds="[0,0][200,80]"><TextView text="Go" bounds="[80,20][120,60]"/></View>',
    );
    assert.equal(tapTarget(targets, 100, 40).selector, 'android=new UiSelector().resourceId("go")');
    assert.equal(claimTarget(targets, 100, 40).selector, 'android=new UiSelector().text("Go")');
  });

  it('is found by its text or its label where rows share ids, and by position only as a last resort', () => {
    const targets = screen(row(0, 'Ann') + row(100, 'Bo'));
    assert.equal(tapTarget(targets, 10, 110).selector, 'android=new UiSelector().text("Bo")');
    assert.equal(tapTarget(targets, 300, 110).selector, '//*[@class="Row"][.//*[@text="Bo"]]');
    const like = tapTarget(targets, 200, 110);
    assert.equal(like.selector, 'android=new UiSelector().resourceId("com.example:id/like").instance(1)');
    assert.equal(like.isByPosition, true);
  });

  it('is told from a heading in the same words', () => {
    const targets = screen(
      '<TextView text="Sign in" bounds="[0,0][400,50]"/><Button text="Sign in" clickable="true" bounds="[0,50][400,100]"/>',
    );
    assert.equal(tapTarget(targets, 5, 60).selector, '//*[@class="Button"][@text="Sign in"]');
  });

  it('is the one on top, and not a smaller one under a drawer', () => {
    const targets = screen(`${row(0, 'Ann')}<Drawer content-desc="Menu" clickable="true" bounds="[0,0][300,400]"/>`);
    assert.equal(tapTarget(targets, 10, 10).selector, '~Menu');
  });

  it('keeps its place where its middle would do another thing', () => {
    const slider = '<SeekBar content-desc="Volume" clickable="true" bounds="[0,100][400,150]"/>';
    const targets = screen(`${row(0, 'Ann')}${slider}<Map content-desc="Map" bounds="[0,200][400,800]"/>`);
    const isAlike = (x: number, y: number) => tapsAlikeInMiddle(targets, tapTarget(targets, x, y), x, y);
    assert.deepEqual(
      [isAlike(10, 10), isAlike(300, 10), isAlike(10, 110), isAlike(10, 300)],
      [true, false, false, false],
    );
  });

  it('tells nothing of a password, also where the app shows it', () => {
    const targets = screen(`
      <EditText password="true" text="other-one" bounds="[0,0][400,50]"/>
      <TextView resource-id="com.example:id/error" text="hunter22 is wrong" bounds="[0,50][400,100]"/>
      <TextView text="You typed hunter22" content-desc="hunter22" bounds="[0,100][400,150]"/>`);
    assert.doesNotMatch(JSON.stringify([targets, targets.flatMap(viewOffers)]), /hunter22|other-one/);
    assert.equal(targets[1].field.length, 9);
  });

  it('takes no hint for a text', () => {
    const [, field] = screen('<EditText text="Email" hint="Email" bounds="[0,0][400,50]"/>');
    assert.deepEqual(
      [field.text, field.field.length, viewOffers(field)[0].label],
      ['', 0, '//*[@hint="Email"] is displayed'],
    );
  });
});
