import { app, backend } from 'backcourt/wdio';
import { byId, tap } from './screens.js';

const feedWithPhoto = (text: string) => ({ json: { posts: [{ id: 1, text, photo: '/photos/clay.png' }] } });

describe('Photos in the feed', () => {
  beforeEach(() => {
    backend.stub('GET /feed', [feedWithPhoto('Before'), feedWithPhoto('After')]);
  });

  it('[Q2] show a default image until the photo comes', async () => {
    const photo = backend.hold('GET /photos/clay.png');
    await app.launch();
    await photo.arrived;
    await expect($('~Photo loading')).toBeDisplayed();

    photo.release();
    await expect($('~Photo')).toBeDisplayed();
  });

  it('[Q2] show an error image when it does not', async () => {
    backend.stub('GET /photos/clay.png', { status: 404 });
    await app.launch();

    await expect($('~Photo unavailable')).toBeDisplayed();
    await expect(app).toHaveFailed('GET /photos/clay.png', { status: 404 });
  });

  it("[Q2] come from ImageLoader's memory cache the second time, with no request at all", async () => {
    await app.launch();
    await expect($('~Photo')).toBeDisplayed();

    await tap('Refresh');
    await expect(byId('text')).toHaveText('After');
    await expect($('~Photo')).toBeDisplayed();

    const { requests } = await app.timeline();
    expect(requests.filter(({ url }) => url.endsWith('/clay.png'))).toHaveLength(1);
  });
});
