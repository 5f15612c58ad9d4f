// The sample app's screens as a user sees them. Only the lab is too tall for a small phone, so only it scrolls.
import { app, type LaunchOptions } from 'backcourt/wdio';

export const reader = { email: 'reader@example.test', password: 'open-sesame' };
export const coach = { email: 'coach@example.test', password: 'second-serve' };

/** A feed with no photos, for a test that wants the feed's request to be the only one. */
export const textFeed = (text: string) => ({ posts: [{ id: 1, author: 'Club office', text }] });

export const byId = (id: string) => $(`id=dev.backcourt.sample:id/${id}`);

/** Starts the app on one of its screens. */
export async function open(screen: 'courts' | 'new-post' | 'account' | 'lab', extras?: LaunchOptions['extras']) {
  await app.launch({ deepLink: `courtside://${screen}`, extras });
}

/** Taps a control by its accessibility id, and waits until the app has done what it can about it. */
export async function tap(label: string) {
  await $(`~${label}`).click();
  await app.idle();
}

export async function typeCredentials({ email, password } = reader) {
  await $('~Email').setValue(email);
  await $('~Password').setValue(password);
}

export async function signIn(user = reader) {
  await typeCredentials(user);
  await tap('Sign in');
}

export async function publish(message: string) {
  await $('~Message').setValue(message);
  await tap('Publish');
}

export const lab = {
  /** Presses one of the lab's buttons after filling in the input field, and waits for idle. */
  async press(label: string, input?: string | number) {
    if (input !== undefined) await $('~Input').setValue(input);
    await lab.start(label);
    await app.idle();
  },

  /** Presses a button, which may be below the fold. It does not wait for idle, which would sit out a stalled reply. */
  async start(label: string) {
    if (!(await $(`~${label}`).isExisting())) {
      const list = 'new UiScrollable(new UiSelector().scrollable(true))';
      await $(`android=${list}.scrollIntoView(new UiSelector().description("${label}"))`).waitForExist();
    }
    await $(`~${label}`).click();
  },

  /** Waits until the lab's output ends with these lines. */
  async shows(...lines: string[]) {
    const escaped = lines.join('\n').replace(/[^\w\s]/g, '\\$&');
    await expect(byId('output')).toHaveText(new RegExp(`${escaped}$`));
  },
};
