// The panes, as nested flex boxes. Each slot leaves room for the border above it and the one on its left.

import { Box } from 'ink';
import type { Cell, Plan } from '../layout/plan.ts';
import type { Flex } from '../layout/shares.ts';
import type { Line } from '../text/line.ts';
import type { Dressing } from './scene.ts';
import { Rows, Surface } from './surface.tsx';

const flexed = ({ basis, grow }: Flex) => ({ flexBasis: basis, flexGrow: grow, flexShrink: 0 });

export function Panes({ plan, titles }: { plan: Plan; titles: Dressing['titles'] | undefined }) {
  return (
    <Box flexDirection="column" flexGrow={1} flexBasis={0} paddingRight={1} paddingBottom={1}>
      {plan.bands.map((band) => (
        <Box key={band.columns[0].cells[0].tabs[0]} {...flexed(band)}>
          {band.columns.map((column) => (
            <Box key={column.cells[0].tabs[0]} flexDirection="column" {...flexed(column)}>
              {column.cells.map((cell) => (
                <PaneSlot key={cell.tabs[0]} cell={cell} title={titles?.[cell.pane]} />
              ))}
            </Box>
          ))}
        </Box>
      ))}
    </Box>
  );
}

function PaneSlot({ cell, title }: { cell: Cell; title: Line | undefined }) {
  return (
    <Box flexDirection="column" {...flexed(cell)} paddingLeft={1}>
      <Box height={1} flexShrink={0}>
        {title && <Rows rows={[title]} />}
      </Box>
      <Surface name={cell.pane} flexGrow={1} />
    </Box>
  );
}
