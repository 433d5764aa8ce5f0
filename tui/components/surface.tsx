// The leaves of the component tree: text that Ink draws, and surfaces, which it only makes room for.

import { Box, type BoxProps, type DOMElement, Text } from 'ink';
import { createContext, useContext } from 'react';
import { fill, type Line, printable } from '../text/line.ts';
import { encode, type Theme } from '../text/theme.ts';

/** Ink pads its frames with spaces, which let the surfaces show through. This stands for a space that does not. */
export const SOLID_SPACE = '\u2800';

export interface Setting {
  readonly theme: Theme;
  /** The boxes of the mounted surfaces, by name. */
  readonly surfaces: Map<string, DOMElement>;
}

export const Easel = createContext<Setting | undefined>(undefined);

export function useEasel(): Setting {
  const easel = useContext(Easel);
  if (!easel) throw new Error('a surface needs an Easel above it');
  return easel;
}

export function Surface({ name, ...style }: BoxProps & { name: string }) {
  const { surfaces } = useEasel();
  const register = (box: DOMElement) => {
    surfaces.set(name, box);
    return () => void (surfaces.get(name) === box && surfaces.delete(name));
  };
  return <Box ref={register} {...style} />;
}

/** With a `width`, each row is cut or padded to it. */
export function Rows({ rows, width }: { rows: readonly Line[]; width?: number }) {
  const { theme } = useEasel();
  const text = rows.map((row) => encode(width === undefined ? printable(row) : fill(row, width), theme)).join('\n');
  return <Text>{text.replaceAll(' ', SOLID_SPACE)}</Text>;
}
