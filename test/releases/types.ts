// The package's public types as data, read from the declarations that it would ship. Names of types play no part,
// but for those that are exported, so a type may be renamed, moved or derived from a schema.
import assert from 'node:assert/strict';
import { cpSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { checkout, manifest, runNode, temporaryFolder, type Release } from './checkout.js';

/** The members of a union. Each is a primitive, a literal as JSON, or the index of a shape. */
export type Type = (string | number)[];

export interface Signature {
  parameters: Type[];
  required: number;
  rest?: Type;
  result: Type;
}

export interface Shape {
  /** A type of the platform or a library, such as `Promise`, with its arguments in `of`. */
  foreign?: string;
  of?: Type[];
  /** A program gets its instances from the package, and never makes one. */
  isClass?: boolean;
  fields?: Record<string, Type>;
  optional?: string[];
  index?: Type;
  calls?: Signature[];
}

export interface Types {
  values: Record<string, Type>;
  types: Record<string, Type>;
  shapes: Shape[];
}

const entries = Object.keys(manifest.exports).filter((name) => manifest.exports[name].types);
const entrySource = [
  ...entries.map((entry) => `import 'backcourt${entry.slice(1)}';`),
  'export declare const matchers: ExpectWebdriverIO.Matchers<void, unknown>;',
].join('\n');

/** Also type-checks each release's program against them, and gives the errors by release. */
export async function readTypes(releases: Release[]): Promise<{ types: Types; errors: Record<string, string> }> {
  const folder = temporaryFolder();
  const tsc = join(checkout, 'node_modules/typescript/bin/tsc');
  const flags = ['--emitDeclarationOnly', '--noCheck', '--incremental', 'false', '--outDir', join(folder, 'dist')];
  const emitted = await runNode(checkout, [tsc, ...flags]);
  assert.equal(emitted.code, 0, emitted.stdout);
  cpSync(join(checkout, 'package.json'), join(folder, 'package.json'));
  symlinkSync(join(checkout, 'node_modules'), join(folder, 'node_modules'), 'junction');
  const entryFile = join(folder, 'entry.ts');
  writeFileSync(entryFile, entrySource);
  for (const release of releases) cpSync(release.path('program'), join(folder, release.name), { recursive: true });
  const sourcesOf = ({ name }: Release) => ts.sys.readDirectory(join(folder, name), ['.ts']);

  const program = ts.createProgram([entryFile, ...releases.flatMap(sourcesOf)], {
    strict: true,
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.NodeNext,
    types: ['node'],
    typeRoots: [join(folder, 'node_modules/@types')],
  });
  const host = ts.createCompilerHost({});
  const errors = releases.map((release) => {
    const found = sourcesOf(release).flatMap((file) => program.getSemanticDiagnostics(program.getSourceFile(file)));
    return [release.name, ts.formatDiagnostics(found, host)];
  });
  const reader = new TypeReader(program.getTypeChecker());
  return { types: reader.readEntry(program.getSourceFile(entryFile)!), errors: Object.fromEntries(errors) };
}

const inLibrary = (node: ts.Node) => node.getSourceFile().fileName.includes('/node_modules/');
const isForeign = ({ declarations = [] }: ts.Symbol) => declarations.length > 0 && declarations.every(inLibrary);
const isOptional = ({ flags }: ts.Symbol) => Boolean(flags & ts.SymbolFlags.Optional);

class TypeReader {
  readonly #shapes: Shape[] = [];
  readonly #indexes = new Map<ts.Type, number>();

  constructor(private readonly checker: ts.TypeChecker) {}

  readEntry(entry: ts.SourceFile): Types {
    const { checker } = this;
    const values: Types['values'] = {};
    const types: Types['types'] = {};
    const imports = entry.statements.filter(ts.isImportDeclaration).map(({ moduleSpecifier }) => moduleSpecifier);
    for (const node of [...imports, entry]) {
      const prefix = ts.isStringLiteral(node) ? `${node.text} ` : '';
      for (const exported of checker.getExportsOfModule(checker.getSymbolAtLocation(node)!)) {
        const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
        const name = prefix + exported.name;
        if (symbol.flags & ts.SymbolFlags.Type) types[name] = this.#read(checker.getDeclaredTypeOfSymbol(symbol));
        else values[name] = this.#read(checker.getTypeOfSymbol(symbol));
      }
    }
    return { values, types, shapes: this.#shapes };
  }

  #read(type: ts.Type): Type {
    if (type.isUnion()) return [...new Set(type.types.flatMap((member) => this.#read(member)))];
    if (type.flags & ts.TypeFlags.Instantiable) {
      const constraint = this.checker.getBaseConstraintOfType(type);
      return constraint && constraint !== type ? this.#read(constraint) : ['unknown'];
    }
    if (!(type.flags & ts.TypeFlags.StructuredType)) return [this.checker.typeToString(type)];
    if (!this.#indexes.has(type)) {
      const index = this.#shapes.push({}) - 1;
      this.#indexes.set(type, index);
      this.#shapes[index] = this.#shape(type);
    }
    return [this.#indexes.get(type)!];
  }

  #shape(type: ts.Type): Shape {
    const { checker } = this;
    const typeArguments = () => checker.getTypeArguments(type as ts.TypeReference).map((each) => this.#read(each));
    if (checker.isTupleType(type)) return { foreign: 'Tuple', of: typeArguments() };
    const { symbol } = type;
    const isNamed = symbol?.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface);
    // Our matchers are merged into a library's interface, so that one is read.
    if (isNamed && symbol.declarations?.some(inLibrary) && symbol.name !== 'Matchers') {
      const isContainer = /^(Readonly)?(Array|Map|Set)$|^Promise$|Iterable/.test(symbol.name);
      return { foreign: symbol.name, of: isContainer ? typeArguments() : [] };
    }
    const fields = checker.getPropertiesOfType(type).filter((field) => !isForeign(field) && isPublic(field));
    const index = type.getStringIndexType();
    return {
      isClass: Boolean(symbol?.flags & ts.SymbolFlags.Class) || undefined,
      fields: Object.fromEntries(fields.map((field) => [field.name, this.#read(checker.getTypeOfSymbol(field))])),
      optional: fields.filter(isOptional).map(({ name }) => name),
      index: index && this.#read(index),
      calls: type.getCallSignatures().flatMap((signature) => this.#signatures(signature)),
    };
  }

  /** A rest parameter that is a tuple is spelt out, and a union of tuples gives a signature for each. */
  #signatures(signature: ts.Signature): Signature[] {
    const { checker } = this;
    const result = this.#read(signature.getReturnType());
    const declared = signature.parameters.map((parameter) => ({
      type: checker.getTypeOfSymbol(parameter),
      node: parameter.valueDeclaration as ts.ParameterDeclaration | undefined,
    }));
    const last = declared.at(-1)?.node?.dotDotDotToken ? declared.pop() : undefined;
    const parameters = declared.map(({ type }) => this.#read(type));
    const required = declared.filter(({ node }) => !node || !checker.isOptionalParameter(node)).length;
    if (!last) return [{ parameters, required, result }];
    return (last.type.isUnion() ? last.type.types : [last.type]).map((list) => {
      const reference = list as ts.TupleTypeReference;
      const items = checker.getTypeArguments(reference).map((item) => this.#read(item));
      if (!checker.isTupleType(list)) return { parameters, required, rest: items[0], result };
      return { parameters: [...parameters, ...items], required: required + reference.target.minLength, result };
    });
  }
}

function isPublic({ name, valueDeclaration }: ts.Symbol): boolean {
  const modifiers = valueDeclaration ? ts.getCombinedModifierFlags(valueDeclaration) : 0;
  return !name.startsWith('#') && !(modifiers & ts.ModifierFlags.NonPublicAccessibilityModifier);
}
