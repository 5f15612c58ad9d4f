// As much of sh as adb and Appium use. The rest of its syntax is an error, so a word that should have been quoted shows.

export interface SimpleCommand {
  words: string[];
  /** Runs only if the command before it succeeded. */
  afterSuccess: boolean;
}

export class ShellSyntaxError extends Error {}

const token = /([ \t]+)|(&&|[;\n])|'([^']*)'|"((?:[^"\\]|\\[^])*)"|\\([^])|([^ \t\n;&'"\\]+)|([^])/gy;

export function parseShell(line: string): SimpleCommand[] {
  const commands: SimpleCommand[] = [{ words: [], afterSuccess: false }];
  let inWord = false;
  const append = (text: string): void => {
    const { words } = commands.at(-1)!;
    words.push((inWord ? words.pop() : '') + text);
    inWord = true;
  };
  const refuse = (sign: string | undefined): void => {
    if (sign) throw new ShellSyntaxError(`syntax error: unexpected '${sign}'`);
  };

  for (const [, space, separator, single, double, escaped, bare, stray] of line.matchAll(token)) {
    refuse(stray);
    if (space ?? separator) inWord = false;
    if (separator) commands.push({ words: [], afterSuccess: separator === '&&' });
    else if (single !== undefined) append(single);
    else if (double !== undefined) {
      refuse(/[$`]/.exec(double.replace(/\\[^]/g, ''))?.[0]);
      append(double.replace(/\\(?:([$`"\\])|\n)/g, '$1'));
    } else if (escaped !== undefined && escaped !== '\n') append(escaped);
    else if (bare !== undefined) {
      // A pattern that matches no file stands for itself, so * and ? pass.
      refuse((inWord ? undefined : /^[#~]/.exec(bare)?.[0]) ?? /[|<>()$`]|\{.*,.*\}/.exec(bare)?.[0]);
      append(bare);
    }
  }
  return commands.filter(({ words }) => words.length > 0);
}
