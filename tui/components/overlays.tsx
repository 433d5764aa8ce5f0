// What lies over the panes: the bottom bar, completions, and a dialog.

import { Box, type BoxProps } from 'ink';
import type { ReactNode } from 'react';
import type { Size } from '../geometry.ts';
import { fill, span } from '../text/line.ts';
import type { Dressing, Framed } from './scene.ts';
import { Rows, useEasel } from './surface.tsx';

export function Overlays({ size, dressing: { bottom, popup, dialog } }: { size: Size; dressing: Dressing }) {
  return (
    <>
      <Layer {...size} alignItems="flex-end">
        <Rows rows={bottom} width={size.width} />
      </Layer>
      {popup && (
        <Layer
          width={size.width}
          {...(popup.isBelow
            ? { marginTop: popup.at.y + 1, alignItems: 'flex-start' }
            : { height: popup.at.y, alignItems: 'flex-end' })}
        >
          <Box flexBasis={popup.at.x} />
          <Frame {...popup} />
        </Layer>
      )}
      {dialog && (
        <Layer {...size} alignItems="center" justifyContent="center">
          <Frame {...dialog} />
        </Layer>
      )}
    </>
  );
}

function Layer(props: BoxProps & { children: ReactNode }) {
  return <Box position="absolute" {...props} />;
}

function Frame({ rows, width }: Framed) {
  const { theme } = useEasel();
  return (
    <Box flexShrink={0} width={width + 4} borderStyle={theme.hasUnicode ? 'round' : 'classic'}>
      <Rows rows={rows.map((row) => [span(' '), ...fill(row, width)])} width={width + 2} />
    </Box>
  );
}
