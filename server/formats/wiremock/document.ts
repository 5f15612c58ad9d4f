import { parseTree, type Node } from 'jsonc-parser';
import { parseDocument, type Document } from '../../fixtures/document.js';
import type { DataPath } from '../../fixtures/problem.js';

export interface MappingDocument extends Document {
  /** The value at a path as compact JSON, with the order of keys and the digits that `value` has lost. */
  jsonAt(path: DataPath): string;
}

const stringOrComment = /"[^"\\]*(?:\\.[^"\\]*)*"|\/\/.*|\/\*[^]*?\*\/|'([^'\\\n]*(?:\\.[^'\\\n]*)*)'/g;
const requoted = (inner: string): string =>
  `"${inner.replace(/\\.|"/g, (piece) => (piece === '"' ? '\\"' : piece === "\\'" ? "'" : piece))}"`;

/** WireMock's JSON allows comments and single quotes. Of two equal keys the later counts. */
export function parseMappings(file: string, written: string): MappingDocument {
  const text = written.includes("'")
    ? written.replace(stringOrComment, (all, inner?: string) => (inner === undefined ? all : requoted(inner)))
    : written;
  let tree: Node | undefined;
  const members = ({ children = [] }: Node): Map<unknown, Node> =>
    new Map(children.map(({ children: [key, value] = [] }) => [key?.value, value as Node]));
  const compact = (node: Node): string => {
    if (node.type === 'array') return `[${node.children?.map(compact).join()}]`;
    if (node.type === 'string') return JSON.stringify(node.value);
    if (node.type !== 'object') return text.slice(node.offset, node.offset + node.length);
    return `{${[...members(node)].map(([key, value]) => `${JSON.stringify(key)}:${compact(value)}`).join()}}`;
  };
  const jsonAt = (path: DataPath): string => {
    let node = (tree ??= parseTree(text, [], { allowTrailingComma: true })) as Node;
    for (const key of path) node = (typeof key === 'number' ? node.children?.[key] : members(node).get(key)) as Node;
    return compact(node);
  };
  return { ...parseDocument(file, text), jsonAt };
}
