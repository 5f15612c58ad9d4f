import { show } from '../../common/show.js';
import { isBarredFrom, partsOf, type Direction, type Schema } from '../fixtures/openapi/schema.js';
import { UnjudgedError } from '../model/unjudged.js';

/** The validator's `url` refuses a relative one, and its `time` wants a zone. Few authors mean either. */
const formats: Record<string, string> = { url: 'uri-reference', time: 'iso-time' };

const singles = ['items', 'contains', 'then', 'else', 'additionalProperties', 'unevaluatedProperties'] as const;
const maps = ['properties', 'patternProperties', 'dependentSchemas'] as const;

const isNull = ({ type }: Schema): boolean => type?.join() === 'null';

/** Only a value that reaches it costs the verdict. */
const unjudgeable = (type: string): Schema => ({
  if: {
    ref: () => {
      throw new UnjudgedError(`The description's type ${show(type)} is none of JSON Schema's.`);
    },
  },
  then: { type: ['null'] },
});

/**
 * Schemas as a backend applies them to what goes in one direction. The validator alone reads them to the letter, as
 * made-up replies need: it lets a barred property be missing, where a backend also refuses it.
 */
export class Directed {
  readonly #known = new Map<Schema, Schema>();

  constructor(private readonly direction: Direction) {}

  /** @param barred the properties that other parts of the same object keep from this direction. */
  of(schema: Schema, barred: string[] = []): Schema {
    if (barred.length > 0) return this.#adapt(schema, barred);
    const adapted = this.#known.get(schema) ?? this.#adapt(schema, []);
    this.#known.set(schema, adapted);
    return adapted;
  }

  /** `not` and `if` are left as they are: what loosens a demand would tighten those. */
  #adapt(schema: Schema, inherited: string[]): Schema {
    if (schema.unknownType !== undefined) return unjudgeable(schema.unknownType);
    const { anyOf, oneOf, ...copy } = schema;
    const { ref, allOf = [], prefixItems, required, format } = schema;
    const barred = [...inherited, ...partsOf(schema).flatMap((part) => this.#barredIn(part))];
    const part = (one: Schema): Schema => this.of(one, barred);
    const choices = [anyOf, oneOf].flatMap((branches) => (branches ? choice(schema, branches, part) : []));
    if (allOf.length + choices.length > 0) copy.allOf = [...allOf.map(part), ...choices];
    if (ref) copy.ref = () => this.of(ref());
    if (prefixItems) copy.prefixItems = prefixItems.map((one) => this.of(one));
    if (required) copy.required = required.filter((name) => !barred.includes(name));
    if (format && Object.hasOwn(formats, format)) copy.format = formats[format];
    for (const key of singles) if (copy[key]) copy[key] = this.of(copy[key]);
    for (const key of maps) {
      const adapted = ([name, one]: [string, Schema]): [string, Schema] => [
        name,
        key === 'properties' && barred.includes(name) ? { not: {}, place: one.place } : this.of(one),
      ];
      if (copy[key]) copy[key] = Object.fromEntries(Object.entries(copy[key]).map(adapted));
    }
    return copy;
  }

  #barredIn({ properties = {} }: Schema): string[] {
    return Object.keys(properties).filter((name) => isBarredFrom(this.direction, properties[name] as Schema));
  }
}

/**
 * Real descriptions write `oneOf` for branches that overlap, so any one will do. Where the value itself tells which is
 * meant, only that one is tried, and its flaws can be named.
 */
function choice({ discriminator, place }: Schema, branches: Schema[], adapt: (branch: Schema) => Schema): Schema[] {
  const full = branches.filter((branch) => !isNull(branch));
  const any = full.length === 1 ? adapt(full[0] as Schema) : { anyOf: branches.map(adapt), place };
  if (full.length === 1 && branches.length > 1) return [{ if: { type: ['null'] }, else: any }];
  if (!discriminator) return [any];
  const { property } = discriminator;
  const named = (values: string[]): Schema => ({
    type: ['object'],
    required: [property],
    properties: { [property]: { enum: values } },
  });
  const kinds = full.flatMap((branch) => {
    const value = branch.ref && discriminator.valueFor(branch.ref());
    return value ? [{ value, if: named([value]), then: adapt(branch) }] : [];
  });
  return kinds.length > 0 ? [...kinds, { if: named(kinds.map(({ value }) => value)), else: any }] : [any];
}
