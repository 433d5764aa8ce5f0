// The root component: the status bar, the panes, the Timeline's strip and the bottom bar, from top to bottom.

import { Box, Text } from 'ink';
import type { Size } from '../geometry.ts';
import { SMALLEST } from '../layout/panes.ts';
import { Overlays } from './overlays.tsx';
import { Panes } from './panes.tsx';
import type { Scene } from './scene.ts';
import { Easel, type Setting, Surface } from './surface.tsx';

export function Screen({ scene, surfaces }: { scene: Scene; surfaces: Setting['surfaces'] }) {
  const { size, theme, plan, dressing } = scene;
  // Ink composes as many rows as its root has, and laying out needs none.
  return (
    <Easel value={{ theme, surfaces }}>
      <Box height={dressing ? size.height : 0}>
        <Box position="absolute" flexDirection="column" {...size}>
          <Surface name="status" height={1} flexShrink={0} />
          <Panes plan={plan} titles={dressing?.titles} />
          {plan.hasStrip && <Surface name="timeline" height={1} flexShrink={0} />}
          <Box height={1} flexShrink={0} />
        </Box>
        {dressing && <Overlays size={size} dressing={dressing} />}
      </Box>
    </Easel>
  );
}

export function TooSmall({ width, height }: Size) {
  return (
    <Box flexDirection="column" width={width}>
      <Text>The window is too small.</Text>
      <Text>
        It is {width}x{height}; please make it at least {SMALLEST.width}x{SMALLEST.height}, or press q to quit.
      </Text>
    </Box>
  );
}
