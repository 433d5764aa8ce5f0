// The root component. It draws the workbench each time that has a new frame.

import { Box, Text } from 'ink';
import { useMemo, useSyncExternalStore } from 'react';
import type { Size } from '../geometry.ts';
import { SMALLEST } from '../layout.ts';
import type { Canvas } from '../terminal/canvas.ts';
import type { Workbench } from '../workbench.ts';
import { BottomBar } from './bottom-bar.tsx';
import { DialogBox } from './dialog-box.tsx';
import { Panes } from './panes.tsx';
import { StatusBar } from './status-bar.tsx';
import { Easel } from './surface.tsx';

export function Screen({ bench, canvas }: { bench: Workbench; canvas: Canvas }) {
  useSyncExternalStore(bench.subscribe, bench.frameNumber);
  const { theme, dialog } = bench;
  const { size } = bench.terminal;
  const easel = useMemo(() => ({ canvas, theme }), [canvas, theme]);
  if (size.width < SMALLEST.width || size.height < SMALLEST.height) return <TooSmall {...size} />;
  return (
    <Easel value={easel}>
      <StatusBar program={bench.program} width={size.width} />
      <Panes bench={bench} />
      <BottomBar bench={bench} size={size} />
      {dialog && <DialogBox dialog={dialog} size={size} />}
    </Easel>
  );
}

function TooSmall({ width, height }: Size) {
  return (
    <Box flexDirection="column" width={width}>
      <Text>The window is too small.</Text>
      <Text>
        It is {width}x{height}; please make it at least {SMALLEST.width}x{SMALLEST.height}, or press q to quit.
      </Text>
    </Box>
  );
}
