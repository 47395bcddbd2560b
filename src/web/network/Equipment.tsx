import type { ReactNode } from 'react';
import { LINK_ID, SOURCE_ID } from '../map/selection';
import type { Column } from '../ui/columns';
import { PagedTable } from '../ui/PagedTable';
import { deviceSetting, deviceType } from './devices';
import type { Device, Network, Source } from './network';

interface Props {
  network: Network;
  sourceColumns: (Column<Source> | false)[];
  deviceColumns?: (Column<Device> | false)[];
}

export const equipmentName = ({ sources, devices }: Network): string =>
  `Sources${sources.some(({ tank }) => tank) ? ', tanks' : ''}${devices.length > 0 ? ', pumps, valves' : ''}`;

/** A network's sources, pumps and valves, with whatever more the page knows of them. */
export function Equipment({
  network: { sources, devices, measures, operation },
  sourceColumns,
  deviceColumns = [],
}: Props): ReactNode {
  return (
    <>
      <PagedTable
        label="Sources"
        rows={sources}
        columns={[{ ...SOURCE_ID, value: ({ id }) => id }, ...sourceColumns]}
      />
      {devices.length > 0 && (
        <div className="ruled">
          <PagedTable
            label="Pumps and valves"
            rows={devices}
            columns={[
              { ...LINK_ID, header: 'Pump or valve', value: ({ id }) => id },
              { header: 'Type', value: deviceType },
              {
                header:
                  operation?.times.duration && typeof operation.momentHours !== 'number' ? 'At the start' : 'Setting',
                value: (device) => deviceSetting(device, measures),
                layout: 'wrap',
              },
              ...deviceColumns,
            ]}
          />
        </div>
      )}
    </>
  );
}
