import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { execa } from 'execa';
import { findJava } from '../../../common/processes/java.js';
import { MappingFile } from '../../../harness/mapping/file.js';
import { retraceText } from '../../../harness/mapping/text.js';
import { buildApps, jar } from '../../support/app-variants.js';
import { Project } from '../../support/cli.js';
import { testApp } from '../../support/test-apps.js';

const divider = 'The next stack';
const thrown = ['java.lang.NullPointerException: a', 'java.lang.IllegalStateException'];

/** Stacks from all over a mapping: some of its ranges at both ends, some methods with no line, and each call of an outline. */
function stacksFor(mapping: string): string[] {
  const stacks: string[] = [];
  let [type, method, from] = ['', '', ''];
  const at = (place: string, line?: string) => `\tat ${place}(SourceFile${line ? `:${line}` : ''})`;
  mapping.split('\n').forEach((line, index) => {
    type = /^[^\s#]\S* -> (\S+):/.exec(line)?.[1] ?? type;
    const range = /^ +(\d+):(\d+):.* -> (\S+)/.exec(line);
    if (range) [method, from] = [`${type}.${range[3]}`, range[1]];
    if (range && index % 37 === 0) stacks.push([thrown[index % 2], at(method, from), at(method, range[2])].join('\n'));
    if (range && index % 997 === 0) stacks.push([thrown[1], at(method)].join('\n'));
    if (!line.includes('outlineCallsite')) return;
    const { positions, outline } = JSON.parse(line.slice(line.indexOf('{')));
    const callee = outline.replace(/^L(.+?);(.+)\(.*/, '$1.$2').replaceAll('/', '.');
    for (const position of Object.keys(positions))
      stacks.push([thrown[1], at(callee, position), at(method, from)].join('\n'));
  });
  return stacks;
}

/** The minified methods that R8 made itself, around code of the app. */
function synthesizedIn(mapping: string): Set<string> {
  const methods = new Set<string>();
  let [type, method] = ['', ''];
  for (const line of mapping.split('\n')) {
    type = /^[^\s#]\S* -> (\S+):/.exec(line)?.[1] ?? type;
    method = /^ +[^#]* -> (\S+)/.exec(line)?.[1] ?? method;
    if (/^ +#.*r8\.synthesized/.test(line)) methods.add(`${type}.${method}`);
  }
  return methods;
}

const framesOf = (stack: string) => [...new Set(stack.replaceAll('<OR> ', '').split('\n'))].sort();

function agree(stack: string, ours: string, theirs: string, synthesized: Set<string>): boolean {
  // The reader tells more in two cases. In a synthesized method, R8 drops the outermost frame even where the mapping
  // shows it to be the app's. And of several methods that were merged, with no line to go by, it names only the first.
  if (synthesized.has(/at (\S+)\(.*$/.exec(stack)![1]) || stack.endsWith('(SourceFile)'))
    return framesOf(theirs).every((frame) => framesOf(ours).includes(frame));
  // The readings of an ambiguous frame come in no set order.
  return theirs.includes('<OR>') ? String(framesOf(ours)) === String(framesOf(theirs)) : ours === theirs;
}

describe("the mapping's reader", function () {
  this.timeout(1_200_000);

  it("agrees with R8's retrace on thousands of stacks of a real app", async () => {
    const path = join(dirname(await testApp('current-r8')), 'mapping.txt');
    await buildApps();
    const text = readFileSync(path, 'utf8');
    const stacks = stacksFor(text);
    const synthesized = synthesizedIn(text);
    assert.ok(stacks.length > 5000);
    const { folder } = new Project({ 'stacks.txt': stacks.join(`\n${divider}\n`) });
    const retrace = ['-cp', jar('com.android.tools', 'r8', 'r8.version'), 'com.android.tools.r8.retrace.Retrace'];
    const { stdout } = await execa(await findJava(), [...retrace, path, join(folder, 'stacks.txt')]);
    const expected = stdout.trim().split(`\n${divider}\n`);
    assert.equal(expected.length, stacks.length);

    const mapping = new MappingFile(path);
    const differences = stacks
      .map((stack, index) => ({ stack, ours: retraceText(mapping, stack, true), theirs: expected[index] }))
      .filter(({ stack, ours, theirs }) => !agree(stack, ours, theirs, synthesized));
    mapping.close();
    assert.deepEqual(differences.slice(0, 5), [], `${differences.length} of ${stacks.length} differ`);
  });
});
