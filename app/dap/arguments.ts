// The arguments that each request is read for. A request that has others in their place is refused by name.

import { checkShape, type Shape } from '../message-shape.ts';

const SOURCE: Shape = { 'path?': 'string', 'name?': 'string', 'sourceReference?': 'count' };
const RULES = { 'condition?': 'string', 'hitCondition?': 'string' } as const;
const STEP: Shape = { 'threadId?': 'count', 'granularity?': 'string' };

const SHAPES: Readonly<Record<string, Shape>> = {
  cancel: { 'requestId?': 'count', 'progressId?': 'string' },
  next: STEP,
  stepIn: STEP,
  stepOut: STEP,
  stepBack: STEP,
  restartFrame: { frameId: 'count' },
  setBreakpoints: {
    source: SOURCE,
    'breakpoints?': [{ line: 'count', 'column?': 'count', 'logMessage?': 'string', ...RULES }],
    'lines?': ['count'],
  },
  breakpointLocations: {
    source: SOURCE,
    line: 'count',
    'column?': 'count',
    'endLine?': 'count',
    'endColumn?': 'count',
  },
  setFunctionBreakpoints: { 'breakpoints?': [{ name: 'string', ...RULES }] },
  dataBreakpointInfo: { name: 'string', 'variablesReference?': 'count', 'frameId?': 'count' },
  setDataBreakpoints: { 'breakpoints?': [{ dataId: 'string', 'accessType?': 'string', ...RULES }] },
  setExceptionBreakpoints: { 'filters?': ['string'] },
  stackTrace: { threadId: 'count', 'startFrame?': 'count', 'levels?': 'count' },
  scopes: { 'frameId?': 'count' },
  variables: { variablesReference: 'count', 'filter?': 'string', 'start?': 'count', 'count?': 'count' },
  setVariable: { variablesReference: 'count', name: 'string', value: 'string' },
  evaluate: { expression: 'string', 'frameId?': 'count', 'context?': 'string' },
  completions: { text: 'string', column: 'count', 'line?': 'count', 'frameId?': 'count' },
  source: { 'source?': SOURCE, 'sourceReference?': 'count' },
};

export function checkArguments(command: string, given: unknown): Record<string, unknown> {
  const shape = Object.hasOwn(SHAPES, command) ? SHAPES[command] : {};
  return checkShape(given ?? {}, shape, `${command}: arguments`) as Record<string, unknown>;
}
