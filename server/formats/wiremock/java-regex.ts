import { escapeRegExp } from '../../match/path.js';

const punctuation = '!-\\/:-@\\[-`{-~';

/** What goes between the brackets for Java's classes that JavaScript lacks, or defines otherwise. */
// prettier-ignore
const classes = new Map(Object.entries({
  s: ' \\t-\\r', v: '\\n-\\r\\x85\\u2028\\u2029', h: ' \\t\\xa0\\u1680\\u180e\\u2000-\\u200a\\u202f\\u205f\\u3000',
  Lower: 'a-z', Upper: 'A-Z', ASCII: '\\x00-\\x7f', Alpha: 'a-zA-Z', Digit: '0-9', Alnum: 'a-zA-Z0-9',
  Punct: punctuation, Graph: '!-~', Print: ' -~', Blank: ' \\t', Cntrl: '\\x00-\\x1f\\x7f', XDigit: '0-9a-fA-F',
  Space: ' \\t-\\r',
}));

const lineEnd = '(?:\\r\\n|[\\n\\r\\x85\\u2028\\u2029])';
// prettier-ignore
const anchors = new Map(Object.entries({
  A: '^', G: '^', z: '$', Z: `(?=${lineEnd}?$)`, b: '\\b', B: '\\B', R: `(?:\\r\\n|[${classes.get('v')}])`,
}));

/** One character, or a set as the text between brackets. */
type Member = { literal: string } | { set: string; negated?: boolean };

export interface Pattern {
  regex: string;
  ignoreCase?: true;
}

/**
 * The JavaScript pattern, for the `s` flag, that accepts the whole values that this Java pattern does. The result is
 * valid with and without `u`. Throws an Error that names whatever cannot be carried over.
 */
export function translateRegex(java: string, { oneLine = false, whole = true } = {}): Pattern {
  const [lead = '', flags = ''] = /^\^?\(\?([isumd]+)\)/.exec(java) ?? [];
  const plain = java
    .slice(lead.length)
    .replace(/\\Q(.*?)(?:\\E|$)|\\./gs, (all, quoted?: string) => quoted?.replace(/[^\w\x80-\uffff]/g, '\\$&') ?? all);
  const translator = new Translator((lead.startsWith('^') ? '^' : '') + plain, flags.includes('m'), oneLine);
  const branches = translator.branches();
  if (translator.rest !== '') throw new Error('it has a ")" that closes nothing');
  if (translator.addedGroups > 0 && /(?<!\\)\\[1-9]/.test(plain)) {
    throw new Error('a numbered back reference beside a possessive quantifier or an atomic group is not supported');
  }
  const inner = branches.map((atoms) => atoms.slice(Number(whole && atoms[0] === '^')).join('')).join('|');
  const regex = !whole ? inner : branches.length > 1 ? `^(?:${inner})$` : `^${inner.replace(/(?<!\\)\$$/, '')}$`;
  new RegExp(regex, /\\[pP]\{/.test(regex) ? 'su' : 's');
  return flags.includes('i') ? { regex, ignoreCase: true } : { regex };
}

class Translator {
  addedGroups = 0;

  constructor(
    public rest: string,
    private readonly multiline: boolean,
    private readonly oneLine: boolean,
  ) {}

  #take(pattern: RegExp): string | undefined {
    const found = pattern.exec(this.rest)?.[0];
    this.rest = this.rest.slice(found?.length ?? 0);
    return found;
  }

  branches(): string[][] {
    const branches: string[][] = [[]];
    while (this.rest !== '' && !this.rest.startsWith(')')) {
      if (this.#take(/^\|/)) branches.push([]);
      else branches.at(-1)?.push(this.#quantified(this.#atom()));
    }
    return branches;
  }

  #quantified(atom: string): string {
    const quantifier = this.#take(/^([*+?]|\{\d+(,\d*)?\})\??/);
    if (!quantifier) return atom;
    const repeated = (/^([$^]|\\[bB]|\(\?<?[=!])/.test(atom) ? `(?:${atom})` : atom) + quantifier;
    return this.#take(/^\+/) ? this.#atomic(repeated) : repeated;
  }

  /** A lookahead is never entered again, so taking what it saw gives up nothing on backtracking. */
  #atomic(source: string): string {
    const name = `_atomic${++this.addedGroups}`;
    return `(?:(?=(?<${name}>${source}))\\k<${name}>)`;
  }

  #atom(): string {
    if (this.#take(/^\(\?s\)/)) return '';
    if (this.rest.startsWith('(')) return this.#group();
    if (this.#take(/^\[/)) return this.#class();
    if (this.#take(/^\./)) return '.';
    if (this.#take(/^\^/)) return this.multiline ? `(?<=^|${lineEnd})` : '^';
    if (this.#take(/^\$/)) {
      if (this.multiline) return `(?=$|${lineEnd})`;
      return this.oneLine || this.rest === '' ? '$' : `(?=${lineEnd}?$)`;
    }
    if (/^[*+?{]/.test(this.rest)) throw new Error(`"${this.rest[0]}" repeats nothing. Put a backslash before it`);
    const reference = this.#take(/^\\([1-9]|k<\w+>)/);
    if (reference) return /^\d/.test(this.rest) ? `(?:${reference})` : reference;
    const anchor = this.#take(/^\\[AGzZbBR]/);
    if (anchor) return anchors.get(anchor.slice(1)) ?? '';
    const member = this.#member();
    return 'literal' in member ? escapeRegExp(member.literal) : bracketed(member);
  }

  #group(): string {
    const open = this.#take(/^\((\?([:=!>]|<[=!]|<[A-Za-z]\w*>|s:))?/) ?? '';
    const flags = open === '(' ? /^\?[\w-]*[:)]?/.exec(this.rest)?.[0] : undefined;
    if (flags)
      throw new Error(`the flags "(${flags}" are not supported here. (?i), (?m) and (?s) may open the pattern`);
    const inner = this.branches()
      .map((atoms) => atoms.join(''))
      .join('|');
    if (!this.#take(/^\)/)) throw new Error('a group is not closed');
    return open === '(?>' ? this.#atomic(inner) : `${open === '(?s:' ? '(?:' : open}${inner})`;
  }

  /** Unions become alternatives, and intersections lookaheads. */
  #class(): string {
    const negated = this.#take(/^\^/) !== undefined;
    const operands = [{ plain: '', nested: [] as string[] }];
    for (let first = true; first || !this.#take(/^]/); first = false) {
      const operand = operands.at(-1) as (typeof operands)[number];
      if (this.rest === '') throw new Error('a character class is not closed');
      if (this.#take(/^&&/)) operands.push({ plain: '', nested: [] });
      else if (this.#take(/^\[/)) operand.nested.push(this.#class());
      else {
        const member = this.#member();
        if ('literal' in member)
          operand.plain += inClass(member) + (this.#take(/^-(?![[\]])/) ? `-${inClass(this.#member())}` : '');
        else if (member.negated) operand.nested.push(bracketed(member));
        else operand.plain += member.set;
      }
    }
    if (operands.length === 1 && operands[0]?.nested.length === 0) return `[${negated ? '^' : ''}${operands[0].plain}]`;
    const unions = operands.map(({ plain, nested }) => [...(plain ? [`[${plain}]`] : []), ...nested].join('|'));
    const tests = unions.map((union) => (union ? `(?=${union})` : '')).join('');
    return `(?:${negated ? `(?!${tests})` : tests}[^])`;
  }

  #member(): Member {
    if (!this.#take(/^\\/)) return { literal: this.#take(/^./su) ?? '' };
    const code = this.#take(/^(x\{[\da-fA-F]+\}|x[\da-fA-F]{2}|u[\da-fA-F]{4})/);
    if (code) return { literal: String.fromCodePoint(parseInt(code.replace(/^.\{?/, ''), 16)) };
    const octal = this.#take(/^0([0-3][0-7]{2}|[0-7]{1,2})/);
    if (octal) return { literal: String.fromCharCode(parseInt(octal, 8)) };
    const control = this.#take(/^c./);
    if (control) return { literal: String.fromCharCode(control.charCodeAt(1) ^ 64) };
    const property = this.#take(/^[pP](\{[^}]*\}|\w)/);
    if (property) return { set: propertySet(property.replace(/^.\{?|\}$/g, '')), negated: property[0] === 'P' };
    const letter = this.#take(/^./su) ?? '';
    if (/[dDwW]/.test(letter)) return { set: `\\${letter}` };
    if (/^[shv]$/i.test(letter)) return { set: classes.get(letter.toLowerCase()) ?? '', negated: letter < 'a' };
    const literal = '\t\n\r\f\x07\x1b'['tnrfae'.indexOf(letter)];
    if (/^[a-z\d]?$/i.test(letter) && (!literal || !letter))
      throw new Error(`the escape "\\${letter}" is not supported`);
    return { literal: literal ?? letter };
  }
}

function inClass(member: Member): string {
  if (!('literal' in member)) throw new Error('a range ends in a class');
  return member.literal.replace(/[\\\][^-]/, '\\$&');
}

function bracketed({ set, negated }: { set: string; negated?: boolean }): string {
  return !negated && /^\\[dw]$/i.test(set) ? set : `[${negated ? '^' : ''}${set}]`;
}

function propertySet(name: string): string {
  const ascii = name.length > 1 ? classes.get(name) : undefined;
  const bare = name.replace(/^Is/, '');
  const set = ascii ?? [`\\p{${bare}}`, `\\p{Script=${bare}}`].find(isValid);
  if (!set) throw new Error(`the class "\\p{${name}}" is not supported`);
  return set;
}

function isValid(source: string): boolean {
  try {
    return Boolean(new RegExp(source, 'u'));
  } catch {
    return false;
  }
}
