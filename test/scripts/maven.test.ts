import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { maven } from '../../scripts/lib/maven.js';

const pom = (artifact, rest = '') =>
  `<project><modelVersion>4.0.0</modelVersion><groupId>test.example</groupId><artifactId>${artifact}</artifactId>
   <version>1</version><packaging>pom</packaging>${rest}</project>`;

const ourProfiles = /<profiles>.*<\/profiles>/s.exec(readFileSync('android-app/pom.xml', 'utf8'))[0];
const needsTool = `<dependencyManagement><dependencies><dependency><groupId>test.example</groupId>
  <artifactId>tool</artifactId><version>1</version><type>pom</type><scope>import</scope>
  </dependency></dependencies></dependencyManagement>`;

describe('running Maven, with folders standing in for the two repositories', () => {
  let project;

  beforeEach(() => {
    project = mkdtempSync(join(tmpdir(), 'backcourt maven '));
    const mirror = (id) =>
      `<mirror><id>${id}-folder</id><mirrorOf>${id}</mirrorOf><url>${pathToFileURL(join(project, id))}</url></mirror>`;
    writeFileSync(join(project, 'pom.xml'), pom('app', needsTool + ourProfiles));
    writeFileSync(
      join(project, 'settings.xml'),
      `<settings><localRepository>${join(project, 'local')}</localRepository>
       <mirrors>${mirror('central')}${mirror('google')}</mirrors></settings>`,
    );
  });
  afterEach(() => rmSync(project, { recursive: true }));

  function publishTool(repository) {
    const folder = join(project, repository, 'test/example/tool/1');
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'tool-1.pom'), pom('tool'));
  }
  const validate = () => maven(['--settings', 'settings.xml', 'validate'], { project });

  it("leaves Google's repository alone when the default one has everything", async () => {
    publishTool('central');
    assert.doesNotMatch(await validate(), /google-folder/);
  });

  it('names a missing artifact in one line, and finds it at Google once it is there', async () => {
    await assert.rejects(validate(), {
      exitCode: 3,
      message: /^Maven could not download test\.example:tool:pom:1\. [^\n]+$/,
    });
    publishTool('google');
    assert.match(await validate(), /Downloaded from google-folder/);
  });

  it("prints Maven's own output for any other failure", async () => {
    writeFileSync(join(project, 'pom.xml'), '<project>');
    await assert.rejects(validate(), { exitCode: 1, message: /Non-readable POM|Non-parseable POM/ });
  });
});
