// Makes the fixture format's JSON Schema and the admin API's OpenAPI file from the schemas that the server enforces.
// To write them again: npx tsx scripts/server-schemas.ts. A unit test fails while they are stale.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import ts from 'typescript';
import { z } from 'zod';
import { operations } from '../server/admin/api.js';
import { fixtureSchema } from '../server/fixtures/native/schema.js';

const server = join(import.meta.dirname, '..', 'server');
const entries = [join(server, 'model', 'types.ts'), join(server, 'tokens', 'options.ts')];
const program = ts.createProgram(entries, { noLib: true, types: [], module: ts.ModuleKind.NodeNext });
const checker = program.getTypeChecker();
const exported = entries.flatMap((file) =>
  checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)!)!),
);

/** Which type tells the fields of each schema. */
const types = {
  Reply: 'Reply',
  Match: 'MatchRules',
  MatcherRules: 'ValueRules',
  Stub: 'StubOptions',
  Issuer: 'IssuerOptions',
};

/** Gives each field its doc comment, so that an editor shows the same words in a fixture as in code. */
function described(schemas: Record<string, z.core.JSONSchema.BaseSchema>): object {
  for (const [id, name] of Object.entries(types)) {
    const { properties } = schemas[id].anyOf?.at(-1) ?? schemas[id];
    const type = checker.getDeclaredTypeOfSymbol(exported.find((symbol) => symbol.name === name)!);
    for (const field of type.getProperties()) {
      const description = ts.displayPartsToString(field.getDocumentationComment(checker));
      if (description) Object.assign(properties![field.name], { description });
    }
  }
  return schemas;
}

function fixtureJsonSchema(): object {
  const schema = JSON.parse(JSON.stringify(z.toJSONSchema(fixtureSchema, { target: 'draft-7' })));
  return { ...schema, definitions: described(schema.definitions) };
}

function openApi(): object {
  const components: Record<string, z.core.JSONSchema.BaseSchema> = {};
  const content = (schema: z.ZodType, type = 'application/json'): object => {
    const text = JSON.stringify(z.toJSONSchema(z.object({ root: schema })));
    const { properties, $defs } = JSON.parse(text.replaceAll('#/$defs/', '#/components/schemas/'));
    Object.assign(components, $defs);
    return { [type]: { schema: properties.root } };
  };
  const failure = {
    description:
      '400 bad input, 401 no admin token, 403 foreign Host or Origin, 404 unknown id, 408 a wait timed out, 409 the journal dropped entries, 413 too large.',
    content: content(z.object({ error: z.string() })),
  };
  const paths: Record<string, Record<string, object>> = {};
  for (const [id, operation] of Object.entries(operations)) {
    const { summary, body, result, status = 200 } = operation;
    const { method, path } = operation;
    const names = Array.from(path.matchAll(/:(\w+)/g), ([, name]) => name);
    const success = result
      ? { [status]: { description: 'Done.', content: content(result) } }
      : { 204: { description: 'Done.' } };
    (paths[`/__backcourt${path.replace(/:(\w+)/g, '{$1}')}`] ??= {})[method] = {
      operationId: id,
      summary,
      ...(names.length > 0 && {
        parameters: names.map((name) => ({ name, in: 'path', required: true, schema: { type: 'string' } })),
      }),
      ...(body && {
        requestBody: {
          required: !body.safeParse({}).success,
          content: content(body, operation.takesText && 'text/plain'),
        },
      }),
      responses: { ...success, '4XX': { $ref: '#/components/responses/Failure' } },
    };
  }
  return {
    openapi: '3.1.0',
    info: { title: 'backcourt admin API', version: '1' },
    security: [{}, { adminToken: [] }],
    paths,
    components: {
      schemas: described(components),
      responses: { Failure: failure },
      securitySchemes: { adminToken: { type: 'http', scheme: 'bearer' } },
    },
  };
}

export const documents = {
  [join(server, 'fixtures', 'fixture.schema.json')]: fixtureJsonSchema(),
  [join(server, 'admin', 'openapi.json')]: openApi(),
};

if (process.argv[1] === import.meta.filename) {
  for (const [filepath, document] of Object.entries(documents)) {
    writeFileSync(filepath, await format(JSON.stringify(document), { ...(await resolveConfig(filepath)), filepath }));
  }
}
