/** Lines and columns count from 1, columns in code points; the end is exclusive. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  /** In a macro's template: the use that this code came from. */
  readonly usedAt?: Place;
}
