// A dialog in its frame, laid out by Ink. The canvas centres it over the panes.

import { Box, Text } from 'ink';
import type { Dialog } from '../dialogs/dialog.ts';
import type { Size } from '../geometry.ts';
import { fill, type Line, span } from '../text/line.ts';
import { encode } from '../text/theme.ts';
import { useEasel } from './surface.tsx';

const WIDEST = 104;

export function DialogBox({ dialog, size }: { dialog: Dialog; size: Size }) {
  const { theme } = useEasel();
  const width = Math.min(size.width - 6, WIDEST);
  const rows = dialog.rows({ width, height: size.height - 6 });
  const text = (lines: readonly Line[]) => lines.map((line) => encode(fill(line, width), theme)).join('\n');
  return (
    <Box flexDirection="column" width={width + 4} paddingX={1} borderStyle={theme.hasUnicode ? 'round' : 'classic'}>
      <Text>{text([[span(dialog.title, 'accent')]])}</Text>
      <Text>{text(rows)}</Text>
      <Text>{text([[span(dialog.footer(), 'faint')]])}</Text>
    </Box>
  );
}
