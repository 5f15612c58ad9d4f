import { InputError } from '../errors.js';
import type { DataPath, Place, Problem } from '../fixtures/problem.js';
import { isRecord } from '../match/json.js';
import { show } from '../match/rules.js';
import { unknownWord } from '../spelling.js';

/** Something in another tool's file that is wrong, or that backcourt cannot do. */
export class Refusal extends InputError {
  constructor(
    readonly path: DataPath,
    message: string,
  ) {
    super(message);
  }
}

export type Remark = (path: DataPath, problem: Omit<Problem, keyof Place>) => void;

/** A value in another tool's file, with the way to it. As in those tools, a null is a missing value. */
export class Field {
  constructor(
    readonly value: unknown,
    readonly path: DataPath,
    readonly remark: Remark,
  ) {}

  get given(): boolean {
    return this.value !== undefined && this.value !== null;
  }

  /** This field, unless it is missing. */
  get ifGiven(): Field | undefined {
    return this.given ? this : undefined;
  }

  get name(): string {
    return this.path.findLast((key) => typeof key === 'string') ?? 'item';
  }

  at(key: string): Field {
    const fields = this.#record();
    return new Field(Object.hasOwn(fields, key) ? fields[key] : undefined, [...this.path, key], this.remark);
  }

  keys(): string[] {
    return Object.keys(this.#record()).filter((key) => this.at(key).given);
  }

  #record(): Record<string, unknown> {
    return isRecord(this.value) ? this.value : this.given ? this.mustBe('an object') : {};
  }

  /** The same names with each value read, or nothing if there are none. */
  map<T>(read: (field: Field) => T): Record<string, T> | undefined {
    const keys = this.keys();
    return keys.length > 0 ? Object.fromEntries(keys.map((key) => [key, read(this.at(key))])) : undefined;
  }

  items(): Field[] {
    if (!Array.isArray(this.value)) return this.given ? this.mustBe('a list') : [];
    return this.value.map((item, index) => new Field(item, [...this.path, index], this.remark));
  }

  /** The items of a list, or else the value alone. */
  oneOrMore(): Field[] {
    return Array.isArray(this.value) ? this.items() : [this];
  }

  text(): string {
    return /string|number|boolean/.test(typeof this.value) ? String(this.value) : this.mustBe('text');
  }

  number(): number {
    const number = typeof this.value === 'string' && this.value.trim() !== '' ? Number(this.value) : this.value;
    return typeof number === 'number' && number >= 0 && number < Infinity ? number : this.mustBe('a number from 0');
  }

  /** True, or undefined, which leaves the flag out of what is written. */
  flag(): true | undefined {
    if (this.given && !/^(true|false)$/i.test(this.text())) this.mustBe('true or false');
    return (this.given && /^true$/i.test(this.text())) || undefined;
  }

  only(known: readonly string[]): void {
    const unknown = Object.keys(this.#record()).find((key) => !known.includes(key));
    if (unknown !== undefined) this.at(unknown).refuse(unknownWord('The field', unknown, known));
  }

  mustBe(wanted: string): never {
    return this.refuse(
      this.given ? `"${this.name}" must be ${wanted}, not ${show(this.value)}.` : `"${this.name}" is missing.`,
    );
  }

  refuse(message: string): never {
    throw new Refusal(this.path, message);
  }

  warn(message: string): void {
    this.remark(this.path, { severity: 'warning', message });
  }

  /** Reads this field. A refusal is reported and gives nothing, so that one run finds the mistakes of every item. */
  attempt<T>(read: (field: Field) => T): T | undefined {
    try {
      return read(this);
    } catch (error) {
      if (error instanceof Refusal) this.remark(error.path, { severity: 'error', message: error.message });
      else if (error instanceof RangeError)
        this.remark(this.path, { severity: 'error', message: 'This is nested too deeply.' });
      else throw error;
      return undefined;
    }
  }
}

/** Without its undefined fields, which the server would count as conditions or options. */
export function defined<T extends object>(fields: T): T {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as T;
}
