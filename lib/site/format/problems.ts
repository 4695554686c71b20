export interface Where {
  file: string;
  line: number;
  /** The signal, link, bit or other thing at fault; `site` for the folder as a whole. */
  object: string;
  /** The sheet, in a workbook. `line` is then its row. */
  sheet?: string;
}

export interface Problem extends Where {
  severity: 'error' | 'warning';
  message: string;
}

const NAMES_SHOWN = 5;

/** The first few of many names, and how many more there are. */
export const some = (names: readonly string[]): string =>
  names.slice(0, NAMES_SHOWN).join(', ') +
  (names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : '');

export const isYaml = (file: string): boolean => /\.ya?ml$/i.test(file);

/** Collects everything wrong with a site, so that it can all be reported at once. */
export class Problems {
  private readonly found: Problem[] = [];
  private readonly curable = new Set<Problem>();

  /** `recorded` is for a site that a journal holds, which has run already and can no longer be mended. */
  constructor(private readonly recorded = false) {}

  error(where: Where, message: string): void {
    this.add('error', where, message);
  }

  warning(where: Where, message: string): void {
    this.add('warning', where, message);
  }

  /** An error that must not keep a recorded site from being replayed. */
  doubt(where: Where, message: string): void {
    this.add(this.recorded ? 'warning' : 'error', where, message);
  }

  /** An error that more rows in a bit list may put right. */
  lacking(where: Where, message: string): void {
    this.curable.add(this.add('error', where, message));
  }

  /** The errors that no new bit would put right. */
  incurable(): Problem[] {
    return this.sorted().filter((problem) => problem.severity === 'error' && !this.curable.has(problem));
  }

  get errorCount(): number {
    return this.found.filter((problem) => problem.severity === 'error').length;
  }

  sorted(): Problem[] {
    // Bit lists come last, since a slip in the layout often shows up in them as well.
    const rank = ({ file }: Problem): number => Number(!isYaml(file));
    return this.found.toSorted((a, b) => rank(a) - rank(b) || a.file.localeCompare(b.file) || a.line - b.line);
  }

  private add(severity: Problem['severity'], { file, line, object, sheet }: Where, text: string): Problem {
    const message = `${object}${sheet === undefined ? '' : `, sheet ${sheet}`}: ${text}`;
    const problem = { severity, file, line, object, sheet, message };
    this.found.push(problem);
    return problem;
  }
}

export const formatProblem = ({ file, line, severity, message }: Problem): string =>
  `${file}:${line}: ${severity}: ${message}`;
