/** Text that would be taken literally, although it was surely meant to stand for something, with what to write. */
export type Slips = [sign: RegExp, way: string][];

const literal = 'For the text itself, use a matcher such as { equals }.';
const fragment: Slips[number] = [/#.*/, 'Clients never send the part of a URL from "#" on.'];

export const pathSlips: Slips = [
  fragment,
  [/\\.?|\/\.[*+]|\.\+|\[\^|[|^]|\$$|[)\]][*+]|\/:\w+[(+]/, `To use a regular expression, give a RegExp. ${literal}`],
  [/\$?\{.*?\}|<.*?>|\[.*?\]|%[sd](?![\da-fA-F])/, `Write a parameter as :name. ${literal}`],
  [/\*\*+(?=[^*])/, 'A * stays within one segment, except at the end. For any depth, give a RegExp.'],
  [/\/:\w+-id\b/i, 'The name of a parameter holds only letters, digits and "_".'],
  [/\s\(([A-Za-z_]\w*|no name)\)$/, "To name a GraphQL operation, write { graphql: 'Name' }."],
  [/\s+(\/|HTTP\/|->|$)/, 'A route is a method and one path, and no more.'],
];

export const querySlips: Slips = [
  fragment,
  [/^\?$/, 'A route fits any query without it, and has no optional parts.'],
  [
    // Where a parameter lists fields, a star is a real value.
    /(?<=[?&=])(?<![?&]\$?(?:select|fields|outFields|fl|columns|include|expand|populate)=(?=\*))(\.?\*|:\w+|\$?\{\w+\}|<\w+>)(?=&|$)/,
    'A query in a route is literal. For any value, use query: { name: { absent: false } }. For the text itself, percent-encode it.',
  ],
];

export const hostSlips: Slips = [
  [
    /^\w+:\/\/|(?<=^[^:]*|\]):\d*$|\/.*/,
    'Give only the name here. "scheme", "port" and "path" are fields of their own.',
  ],
  [/\*\*/, 'One * stands for any run of characters.'],
  [/[^\w.*:[\]-]/, 'A host is letters, digits, dots and hyphens, with * for what varies.'],
];

export const siteSlips: Slips = [[/^\w+:\/\/|[^\w.:[\]-]/, 'Write it as api.example.test or api.example.test:8443.']];

export const headerSlips: Slips = [[/[^\w!#$%&'*+.^`|~-]/, 'No header can have that in its name.']];
