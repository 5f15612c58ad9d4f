import { randomUUID } from 'node:crypto';
import { AdminError } from '../../../admin/operation.js';
import type { Core } from '../../../core.js';
import { InputError } from '../../../errors.js';
import { errorsIn, loadFixtures } from '../../../fixtures/load.js';
import { formatProblem } from '../../../fixtures/problem.js';
import { compileValues } from '../../../match/value.js';
import { Stub, type StubSource } from '../../../stubs/stub.js';
import type { StubDefinition } from '../../../types.js';
import { defined, type Field } from '../../field.js';
import type { MappingDocument } from '../document.js';
import { idOf, mappingOf, toStub, type Mapping } from '../mapping.js';
import { toMatcher } from '../matchers.js';
import type { BodyFiles } from './files.js';

const priorityOf = ({ priority = 5 }: StubDefinition): number => priority;
export const mappingFor = ({ definition }: Stub): Mapping => mappingOf.get(definition) ?? {};

/** The server's stubs as a WireMock client sees them: those that came from mappings, on disk or by a call. */
export class Mappings {
  readonly #madeUpIds = new WeakMap<Stub, string>();

  constructor(
    private readonly core: Core,
    private readonly files: BodyFiles,
  ) {
    core.afterReset.push(() => this.remove(this.all().filter(({ source }) => source.file === undefined)));
  }

  /** The one that would win comes first. */
  all(): Stub[] {
    const stubs = this.core.dispatch.stubs.all().filter(({ definition }) => mappingOf.has(definition));
    return stubs.sort((a, b) => (a.outranks(b) ? -1 : 1));
  }

  idOf(stub: Stub): string {
    const id = stub.definition.id ?? this.#madeUpIds.get(stub) ?? randomUUID();
    this.#madeUpIds.set(stub, id);
    return id;
  }

  view(stub: Stub): Mapping {
    const { request, response, ...rest } = mappingFor(stub);
    const id = this.idOf(stub);
    const filled = {
      request: { method: 'ANY', ...(request as object) },
      response: { status: 200, ...(response as object) },
    };
    return defined({ ...rest, ...filled, $schema: undefined, id, uuid: id });
  }

  find(id: string | undefined): Stub | undefined {
    return this.core.dispatch.stubs.all().find((stub) => mappingOf.has(stub.definition) && this.idOf(stub) === id);
  }

  get(id: string | undefined): Stub {
    const stub = this.find(id);
    if (!stub) throw new AdminError(404, `No mapping has the id ${JSON.stringify(id)}.`);
    return stub;
  }

  withMetadata(matcher: Field): Stub[] {
    const fits = compileValues(toMatcher(matcher));
    return this.all().filter(
      ({ definition: { metadata } }) => metadata !== undefined && fits([JSON.stringify(metadata)]),
    );
  }

  /** Makes a stub without adding it. Throws a Refusal. */
  compile(mapping: Field, document: MappingDocument, id = idOf(mapping) ?? randomUUID()): Stub {
    const { folders } = this.files;
    const definition = toStub(mapping, { document, folders }, id);
    const replaced = this.find(id);
    try {
      const stub = new Stub(definition, {
        ...replaced?.source,
        layer: this.#layerFor(definition, replaced),
        folders,
        precedence: 'newest',
      });
      if (replaced) stub.order = replaced.order;
      return stub;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return mapping.refuse(error.message);
    }
  }

  /**
   * A stub in a later layer wins whatever its priority, but in WireMock a mapping on disk with a better priority beats
   * one that was added. So a stub that such a mapping could beat joins it in the base layer.
   */
  #layerFor(definition: StubDefinition, replaced: Stub | undefined): StubSource['layer'] {
    if (replaced && priorityOf(replaced.definition) === priorityOf(definition)) return replaced.source.layer;
    const beats = (stub: Stub): boolean =>
      stub.source.layer === 'base' &&
      mappingOf.has(stub.definition) &&
      priorityOf(stub.definition) < priorityOf(definition);
    return this.core.dispatch.stubs.all().some(beats) ? 'base' : 'added';
  }

  /** Each takes the place of the stub with its id, if there is one. */
  put(...stubs: Stub[]): void {
    this.remove(stubs.flatMap(({ id }) => this.find(id) ?? []));
    for (const stub of stubs) this.core.dispatch.stubs.add(stub);
  }

  remove(stubs: Stub[]): void {
    const unwanted = new Set(stubs);
    if (unwanted.size > 0) this.core.dispatch.stubs.remove((stub) => unwanted.has(stub));
  }

  /** Back to the files, read again, and to the mappings that were added as persistent. Connections stay open. */
  async reset(): Promise<void> {
    const { core } = this;
    const { fixtures, problems } = await loadFixtures(core.options.fixtures ?? [], 'base');
    const errors = errorsIn(problems, core.options.helpers);
    if (errors.length > 0) throw new AdminError(500, errors.map(formatProblem).join('\n'));
    const kept = this.all().filter((stub) => stub.source.file === undefined && mappingFor(stub).persistent === true);
    core.dispatch.reset();
    core.issuer.reset();
    core.renderer.reset();
    core.clearJournal();
    for (const hook of core.afterReset) hook();
    core.replaceBase(fixtures);
    this.put(...kept);
  }
}
