import { requireKnown } from '../../common/spelling.js';
import { MockRequest } from '../model/request.js';
import { requestModel } from './template.js';

type Call = hbs.AST.MustacheStatement | hbs.AST.BlockStatement | hbs.AST.SubExpression;

const options = new Map([
  ['now', ['format', 'offsetSeconds']],
  ['randomInt', ['min', 'max']],
]);

/** Handlebars prints nothing for a misspelt field, and passes over a misspelt option. Throws an InputError for those. */
export function checkNames(program: hbs.AST.Program): void {
  const models = new Map([
    ['request', Object.keys(requestModel(new MockRequest('GET', '', '/', {})))],
    ['token', ['subject']],
    ['message', ['text', 'json']],
  ]);
  const visit = (node: unknown): void => {
    if (typeof node !== 'object' || node === null) return;
    const { parts: [root = '', field] = [], data } = node as Partial<hbs.AST.PathExpression>;
    const fields = models.get(root);
    if (fields && field !== undefined && !data) requireKnown(`In the template, the ${root}'s field`, field, fields);
    const { path, hash } = node as Partial<Call>;
    const name = String((path as hbs.AST.PathExpression | undefined)?.original);
    const known = options.get(name);
    if (known) for (const { key } of hash?.pairs ?? []) requireKnown(`In the template, ${name}'s option`, key, known);
    // Inside most blocks, names are looked up in something else.
    const isElsewhere = (key: string): boolean => key === 'program' && name !== 'if' && name !== 'unless';
    for (const [key, child] of Object.entries(node)) if (key !== 'loc' && !isElsewhere(key)) visit(child);
  };
  visit(program);
}
