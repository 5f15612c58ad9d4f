import Handlebars from 'handlebars';
import { unambiguous } from '../../../reply/template.js';

/** Also takes `list.0`, which Handlebars.java allows. White space around blocks is kept, as it is there. */
export function parseTemplate(source: string): hbs.AST.Program {
  const bracketed = source.replace(/\{\{[^]*?\}\}/g, (tag) =>
    tag.replace(/'[^']*'|"[^"]*"|\[[^\]]*]|(?<=[A-Za-z\]][\w-]*)\.(\d+)(?![\w-])/g, (text, index?: string) =>
      index === undefined ? text : `.[${index}]`,
    ),
  );
  return Handlebars.parse(unambiguous(bracketed), { ignoreStandalone: true });
}

type Call = hbs.AST.MustacheStatement | hbs.AST.BlockStatement | hbs.AST.SubExpression;

export const nameOf = ({ path }: Call): string => String((path as hbs.AST.PathExpression).original);
export const hasArguments = ({ params, hash }: Call): boolean => params.length > 0 || hash !== undefined;

/** Every tag and subexpression, at any depth. */
export function* callsIn(node: unknown): Iterable<Call> {
  if (typeof node !== 'object' || node === null) return;
  if ('path' in node) yield node as Call;
  for (const [key, child] of Object.entries(node)) if (key !== 'loc') yield* callsIn(child);
}
