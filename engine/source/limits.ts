// The limits of programs and tools. docs/limits.md has them, with those that single views keep for themselves.

export const LIMITS = {
  sourceBytes: 32 * 1024 * 1024,
  /** Brackets and other constructs open at once in one source file. */
  nesting: 2_000,
  /** Syntax errors that `check` and the language server list for one file. */
  syntaxErrors: 25,
  /** Findings that the language server sends for one file. */
  diagnostics: 1_000,
  /** Programs that the language server looks through for references. */
  workspaceFiles: 5_000,
  /** Characters of a string that an editor is shown, and of any value that it copies. */
  shownString: 20_000,
  copiedText: 10_000_000,
  /** The time limit of one test file, unless `--timeout` gives another. */
  testSeconds: 60,
  /** Failures, and other assertions, that are listed for one test file. All are counted. */
  testFailures: 1_000,
  testCases: 10_000,
  /** Characters kept from the end of a test file's output. */
  testOutput: 2 ** 16,
  /** Brackets open at once in data that `read` takes in. */
  dataNesting: 3_000_000,
  /** Forms open at once in the expander, where one construct may be several forms. */
  expansionDepth: 10_000,
  /** Variables around a function that the debugger keeps with it, the nearest first. */
  enclosingVariables: 500,
  /** Macro uses expanded for one top-level form. */
  macroExpansions: 1_000_000,
  /** Forms expanded for one top-level form; a macro that repeats its argument multiplies them. */
  expandedForms: 5_000_000,
  /** Items in the result of one macro use. */
  macroResultItems: 1_000_000,
  /** Files that Eval's `include` has open at once. */
  includeDepth: 200,
  /** JavaScript's stack, which parsers and the expander need for the nesting above. */
  nativeStackMegabytes: 7,
  /** JavaScript's stack where we can choose it. A deeper recursion goes on in the heap, more slowly. */
  runningStackMegabytes: 56,
  /** Live data, unless the machine is large or small: see host/room/memory-limit.ts. */
  heapMegabytes: 2_700,
  /** What `--memory-mb` takes. */
  leastMemoryMegabytes: 128,
  mostMemoryMegabytes: 2 ** 20,
  /** The temporary file that takes the part of history's log for which memory has no room. */
  logFileMegabytes: 16_384,
  callDepth: 3_000_000,
  /** Generators that run inside one another. */
  generatorDepth: 1_000_000,
  /** Hemlock programs catch the error of endless recursion, so it has to come promptly. */
  hemlockCallDepth: 100_000,
  /** Items in one vector, bytevector or string. */
  sequenceLength: 2 ** 27,
  /** Items in one vector; JavaScript arrays slow down sharply beyond this. */
  vectorLength: 2 ** 25,
  /** Entries in one hash table or set; a JavaScript Map holds no more than 2 ** 24. */
  tableEntries: 2 ** 24 - 1,
  /** Items in a list that one call builds. */
  listLength: 2 ** 25,
  integerBits: 2 ** 27,
  /** Bits in a number that is tested for primality or factored. */
  primeBits: 8_192,
  /** The largest argument of `nth-prime`. */
  primeIndex: 10_000_000,
  /** Steps spent looking for one factor of a 128-bit number; a longer number gets fewer. */
  factorSteps: 2 ** 24,
  /** Objects in one serialized value. */
  serializedObjects: 2 ** 23,
  poolWorkers: 256,
  /** Unless `--runs` is given, `explore` stops at so many schedules or seconds. */
  exploreRuns: 50_000,
  exploreSeconds: 10,
  /** It takes longer over a program of which it has tried fewer schedules than this. */
  exploreLeastRuns: 200,
  exploreSlowSeconds: 60,
  /** The ticks after which it takes the plain run to be endless, unless `--ticks` is given. */
  exploreTicks: 200_000_000,
  /** Kinds of output of which it writes a trace. */
  exploreOutputs: 10,
  /** Calls that wait for a result that a question's condition needs. */
  callsAwaitingResult: 2_000_000,
  /** The rows of one `origin`, the events that it goes through for them, and the objects that it searches for one. */
  originRows: 100,
  originSteps: 20_000,
  originSearch: 200_000,
  /** How long it goes round a loop that gives no new row. */
  originSeconds: 10,
  marks: 1_000,
  /** Characters in a mark's name and note. */
  markLength: 10_000,
  /** Runs in a row of an effect that keeps changing what it reads. */
  effectReruns: 100_000,
  /** Combinations of facts that one new fact or `whenever` matches. */
  ruleMatches: 2_000_000,
  /** Digits after the point of a Decimal. */
  decimalPlaces: 1_000_000,
  /** How far a date may lie from 1970. */
  calendarYears: 250_000,
} as const;
