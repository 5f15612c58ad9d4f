// The test app's ordinary screens: Compose, with Retrofit's suspend functions and Coil on one OkHttpClient.
import { app, backend } from 'backcourt/wdio';

const pixel = 'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNoAAAAggCBd81ytgAAAABJRU5ErkJggg==';
const byText = (text: string) => $(`android=new UiSelector().text("${text}")`);

describe('The list of courts', () => {
  beforeEach(() => {
    const centre = { id: 1, name: 'Centre', photo: 'https://img.courts.test/1.png' };
    backend.stub('GET /courts', { json: [centre], maxAgeSeconds: 60 });
    backend.stub('GET /1.png', { base64: pixel, contentType: 'image/png' });
  });

  it('is fetched by Retrofit, with its photo by Coil, and after a restart comes from the cache', async () => {
    await app.launch();
    await expect(app).toHaveDelivered('GET /courts', { parsedOn: 'worker' });
    await expect(app).toHaveAttempted('GET /1.png', { times: 1 });
    await expect(app).toHaveDelivered('GET /1.png', { status: 200 });
    await expect($('~Photo of Centre')).toExist();

    await app.launch();
    await expect(app).toHaveServedFromCache('GET /courts');
    await expect(backend).toHaveReceived('GET /courts', { times: 1 });
    await expect(byText('Centre')).toExist();
  });

  it('[O18] says so when a suspend function cannot convert the reply', async () => {
    backend.stub('GET /courts', { json: { courts: 'none' } });
    await app.launch();

    await expect(app).toHaveFailed('GET /courts', { error: 'ParseError', status: 200 });
    await expect(byText('The reply made no sense')).toExist();
  });

  it('[O18] crashes on a 204, since the suspend function promises a list', async () => {
    backend.stub('GET /courts', { status: 204 });
    app.allow('crash');
    await app.launch();
    await expect(app).toHaveFailed('GET /courts', { error: 'ParseError', status: 204 });
    await expect(app).toHaveFinding('empty-body-parse-error');
    await expect(app).toHaveFinding('crash');
  });

  it('cancels the call of a screen that the user leaves', async () => {
    const details = backend.hold('GET /courts/1');
    await app.launch();
    await byText('Centre').click();
    await details.arrived;
    await browser.back();

    await expect(app).toHaveCancelled('GET /courts/1', { sent: true });
  });
});
