import { useMemo, type ReactNode } from 'react';
import { Line } from '../charts/marks';
import { Plot } from '../charts/Plot';
import { MarkerShape } from '../map/Legend';
import { COLORS, NEW_TANK, type Stroke } from '../map/symbols';
import { quantity } from '../text/numbers';
import { Empty } from '../ui/states';
import { reducerInWords, REDUCERS, type Reducer } from './pressure-zones';
import type { Results } from './results';
import { supplyRoute, type Station } from './walks';

const HEAD: Stroke = { color: COLORS.blue, width: 2 };
const REQUIRED: Stroke = { color: COLORS.vermilion, width: 1.5, dash: [5, 3] };
const GROUND: Stroke = { color: '#8d8272', width: 1.5 };
/** Nodes are named where each has this many pixels. */
const NAME_PIXELS = 36;

interface Level extends Station {
  head?: number;
  ground?: number;
  required?: number;
  /** Of a new tank's floor, where the line starts afresh. */
  isTank?: boolean;
  /** On the link's side of it. The junction's own level is the other side. */
  reducer?: Reducer;
}

function levelAt(station: Station, { network, sources, junctions }: Results): Level {
  const node = network.nodes.get(station.nodeId);
  const result = junctions.get(station.nodeId);
  if (node?.kind !== 'junction' || !result) return { ...station, head: sources.get(station.nodeId)?.head };
  // The joint between a pump and its pipe needs no pressure, and would notch the line.
  const isJoint =
    result.demand === 0 && Math.abs(result.pressure - (result.margin ?? 0)) < 1e-6 && station.edge?.kind === 'pump';
  const required = typeof result.margin === 'number' && !isJoint ? result.head - result.margin : undefined;
  return { ...station, head: result.head, ground: node.elevation, required };
}

/** The main ends above a new tank, and the line drops to its floor if the route goes on by an outlet, or ends there. */
function levelsAlong(stations: Station[], results: Results): Level[] {
  const levels = stations.flatMap((station, index): Level | Level[] => {
    const level = levelAt(station, results);
    const [tank, onward] = [results.tanks.at.get(station.nodeId), stations.at(index + 1)?.edge];
    if (!tank || level.ground === undefined || (onward && !tank.outletIds.includes(onward.id))) return level;
    return [level, { ...level, head: level.ground + tank.height, required: undefined, isTank: true }];
  });
  return levels.flatMap((level, index) =>
    index > 0 && !level.isTank ? [...atReducer(levels[index - 1], level, results), level] : level,
  );
}

/** The line drops at the end of a link where its reducer stands, and the pipe itself loses only its own head. */
function atReducer(start: Level, end: Level, { zones, flows }: Results): Level[] {
  const linkId = end.edge?.id ?? '';
  const [reducer, loss] = [zones.on.get(linkId), Math.abs(flows.get(linkId)?.headLoss ?? 0)];
  if (!reducer || start.head === undefined || end.head === undefined) return [];
  return reducer.junctionId === start.nodeId
    ? [{ ...start, head: end.head + loss, isTank: false, reducer }]
    : [{ ...end, head: start.head - loss, reducer }];
}

/** The hydraulic grade line from a source to a junction, over the ground and the head that each junction needs. */
export function GradeLine({
  results,
  junctionId,
  height,
}: {
  results: Results;
  junctionId: string;
  height: number;
}): ReactNode {
  const levels = useMemo(() => levelsAlong(supplyRoute(results, junctionId), results), [results, junctionId]);
  if (levels.length === 0) return <Empty title={`No source reaches junction ${junctionId}`} />;
  const { length, head } = results.network.measures;
  const heights = levels
    .flatMap((level) => [level.head, level.ground, level.required])
    .filter((value) => value !== undefined);
  const tank = levels.find(({ isTank }) => isTank);
  const total = levels[levels.length - 1].distance;
  return (
    <Plot
      label={`Hydraulic grade line from source ${levels[0].nodeId} to junction ${junctionId}`}
      height={height}
      legend={[
        ['Head', HEAD],
        ['Head needed', REQUIRED],
        ['Ground', GROUND],
        ...(tank ? [['New tank', NEW_TANK] satisfies [string, unknown]] : []),
        ...new Set(levels.flatMap(({ reducer }) => (reducer ? [REDUCERS[reducer.kind]] : []))),
      ]}
      x={{ title: `Distance from source ${levels[0].nodeId}`, unit: length.unit, values: [0, total], isTight: true }}
      y={{ title: 'Level', unit: head.unit, values: heights }}
    >
      {({ x, y, left, right, bottom }) => {
        const lineOf = (name: 'head' | 'ground' | 'required'): [number, number][] =>
          levels.flatMap((level): [number, number][] =>
            level[name] === undefined ? [] : [[x(level.distance), y(level[name])]],
          );
        const ground = lineOf('ground');
        const hasRoom = (right - left) / levels.length >= NAME_PIXELS;
        const isCrowded = (level: Level, before?: Level): boolean =>
          before !== undefined &&
          x(level.distance) - x(before.distance) < NAME_PIXELS / 2 &&
          Math.abs(y(level.head ?? 0) - y(before.head ?? 0)) < NAME_PIXELS / 3;
        return (
          <>
            <polygon points={[[ground[0][0], bottom], ...ground, [x(total), bottom]].join(' ')} fill="#f0ece4" />
            <Line points={ground} stroke={GROUND} />
            <Line points={lineOf('required')} stroke={REQUIRED} />
            <Line points={lineOf('head')} stroke={HEAD} />
            {tank && (
              <g>
                <title>{`New tank at ${tank.nodeId}: floor at ${quantity(tank.head, head)}`}</title>
                <Line
                  points={[tank.ground, tank.head].map((level = 0) => [x(tank.distance), y(level)])}
                  stroke={{ color: NEW_TANK.color, width: 3 }}
                />
                <MarkerShape marker={NEW_TANK} x={x(tank.distance)} y={y(tank.head ?? 0)} />
              </g>
            )}
            {levels.map(
              ({ reducer, distance, head: level = 0 }) =>
                reducer && (
                  <g key={reducer.linkId}>
                    <title>{reducerInWords(reducer, results.network.measures)}</title>
                    <MarkerShape marker={REDUCERS[reducer.kind][1]} x={x(distance)} y={y(level)} />
                  </g>
                ),
            )}
            {hasRoom &&
              levels.map(
                (level, index) =>
                  !level.isTank &&
                  !level.reducer && (
                    <g key={level.nodeId} transform={`translate(${x(level.distance)} ${y(level.head ?? 0)})`}>
                      <title>{`${level.nodeId}: head ${quantity(level.head, head)} at ${quantity(level.distance, length)}`}</title>
                      <circle r={3.5} fill={HEAD.color} />
                      {!isCrowded(level, levels[index - 1]) && (
                        <text y={-8} textAnchor={level.edge ? 'middle' : 'start'}>
                          {level.nodeId}
                        </text>
                      )}
                    </g>
                  ),
              )}
          </>
        );
      }}
    </Plot>
  );
}
