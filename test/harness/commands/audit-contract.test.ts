import assert from 'node:assert/strict';
import { sample } from '../../../common/paths.js';
import { Project } from '../../support/cli.js';

// By this description a post need not have an id. The sample app then cheers post 0, which there cannot be.
const contract = `openapi: 3.0.3
paths:
  /feed:
    get:
      responses:
        200:
          content:
            application/json:
              schema:
                required: [posts]
                properties:
                  posts: { type: array, items: { properties: { id: { type: integer } } } }
  /photos/{name}:
    get: { responses: { 200: { content: { image/*: {} } } } }
  /posts/{id}/cheers:
    post:
      parameters: [{ name: id, in: path, schema: { type: integer, minimum: 1 } }]
      responses: { 204: {} }
`;

describe('backcourt audit --contract', function () {
  this.timeout(600_000);

  it('finds the breach that a missing optional field leads to, and writes a spec that shows it', async () => {
    const project = new Project({ 'api.yaml': contract });
    const given = ['--fixtures', sample.fixtures, '--contract', 'api.yaml'];
    const scope = ['--tap', 'Cheer', '--route', 'GET /feed', '--fault', 'optional-missing', '--write-specs', 'found'];
    const audit = await project.backcourt('audit', sample.apk, ...given, ...scope).ended;
    assert.equal(audit.code, 1, audit.output);
    assert.match(
      audit.output,
      /\[contract-breach\] GET \S+\/feed under optional-missing\nReply: without posts\[\]\.id\n/,
    );
    assert.match(audit.output, /1 request, 2 runs, 1 finding\./);

    const rerun = await project.backcourt('test', 'found', '--app', sample.apk, ...given).ended;
    assert.equal(rerun.code, 1, rerun.output);
    assert.match(
      rerun.output,
      /not\.toHaveFinding\('contract-breach'\)[^]*the path parameter id must be >= 1, and is 0/,
    );
  });
});
