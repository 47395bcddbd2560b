// A model whose first six hours can be worked out by hand. It is in feet, so that a value left in SI shows.
import { file } from './teams.ts';

/** The pump is off until hour 6, so until then the town's half a cubic foot a second comes out of the tower. */
export const TOWER_MODEL = `[TITLE]
Tower
[JUNCTIONS]
Outlet 0 0
Town 20 1 day
[RESERVOIRS]
River 0
[TANKS]
Tower 100 15 0 20 50 0
[PIPES]
Main Outlet Tower 2000 12 130
Feed Tower Town 1000 12 130
[PUMPS]
Lift River Outlet HEAD lift
[CURVES]
lift 2 130
[PATTERNS]
day 0.5 1 1.5 1
[STATUS]
Lift Closed
[CONTROLS]
LINK Lift OPEN AT TIME 6
LINK Lift CLOSED IF NODE Tower ABOVE 19
[RULES]
RULE low
IF TANK Tower LEVEL < 5
AND TANK Tower LEVEL > 1
THEN PUMP Lift STATUS IS OPEN
[TIMES]
Duration 24:00
Hydraulic Timestep 1:00
Pattern Timestep 6:00
[QUALITY]
Tower 0.7
[LABELS]
5 5 "Water tower"
[OPTIONS]
Units CFS
[END]
`;

export const TOWER_OPTIONS = {
  toDesign: { all: true },
  limits: { minPressure: 60 },
  catalogue: [6, 8, 10, 12].map((diameter) => ({ diameter, cost: 5 * diameter, roughness: 130 })),
};

/** In feet, during the first six hours. */
export const towerLevel = (hours, flow = 0.5) => 15 - (flow * hours * 3600) / (Math.PI * 25 ** 2);
/** Hazen-Williams in the 1,000 feet to the town, of cubic feet a second and inches. */
export const feedLoss = (flow, diameter) => (4.727 * 1000 * (flow / 130) ** 1.852) / (diameter / 12) ** 4.871;

export async function importModel(member, options = {}, model = TOWER_MODEL) {
  const { scenario } = await member.mutate(
    'scenarioImport',
    { projectId: member.projectId, files: [file('tower.inp', model)], options: { ...TOWER_OPTIONS, ...options } },
    'scenario { id latestVersion { id networkVersion { id } } }',
  );
  const { id, networkVersion } = scenario.latestVersion;
  return { scenarioId: scenario.id, scenarioVersionId: id, networkVersionId: networkVersion.id };
}
