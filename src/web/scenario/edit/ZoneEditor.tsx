import type { ReactNode } from 'react';
import { ZoneFields } from '../ZoneFields';
import type { DraftProps } from './draft';

export function ZoneEditor({ draft, update }: DraftProps): ReactNode {
  return (
    <>
      <div className="filters">
        <ZoneFields values={draft.pressureZones} onChange={(pressureZones) => update({ pressureZones })} />
      </div>
      <div className="stack tight padded muted">
        <p>
          With any of these prices the maximum pressure holds at night too. A design places the reducers that it needs,
          and those that cost less than stronger pipe.
        </p>
        <p>
          A service valve protects the users of one junction. With its price the mains may stand above the maximum, as a
          main must that crosses a valley to a hill.
        </p>
      </div>
    </>
  );
}
