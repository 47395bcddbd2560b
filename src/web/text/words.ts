// The API's enums in plain words.
import type {
  CheckScope,
  DesignMethod,
  DiameterUnit,
  HeadLossFormula,
  LengthUnit,
  RedundancyLevel,
  Role,
  RunStatus,
  ServicePressure,
} from '../generated/graphql';
import { figure, percent } from './numbers';

export const ROLES: Record<Role, string> = { VIEWER: 'Viewer', EDITOR: 'Editor', OWNER: 'Owner' };

export const METHODS: Record<DesignMethod, string> = { BEST: 'Best', THESIS: 'Thesis' };

export const LENGTH_UNITS: Record<LengthUnit, string> = { M: 'm', FT: 'ft' };

export const DIAMETER_UNITS: Record<DiameterUnit, string> = { MM: 'mm', IN: 'in' };

export const FORMULAS: Record<HeadLossFormula, string> = {
  HAZEN_WILLIAMS: 'Hazen-Williams',
  DARCY_WEISBACH: 'Darcy-Weisbach',
  CHEZY_MANNING: 'Chézy-Manning',
};

export const STATUSES: Record<RunStatus, string> = {
  QUEUED: 'Queued',
  RUNNING: 'Running',
  SUCCEEDED: 'Succeeded',
  INFEASIBLE: 'No feasible design',
  CANCELLED: 'Cancelled',
  FAILED: 'Failed',
};

export const SCOPES: Record<CheckScope, { name: string; meaning: string }> = {
  WHOLE_RUN: { name: 'Whole run', meaning: "For every step of the model's run, or of the first week of a longer one." },
  ONE_MOMENT: { name: 'One moment only', meaning: "For one moment of the model's run. The rest of it is unchecked." },
  STEADY_LOADINGS: {
    name: 'Steady loadings only',
    meaning: 'For steady loadings, with each source as a fixed head. No run over time is checked.',
  },
};

export const SERVICE_PRESSURES: Record<ServicePressure, string> = {
  WHERE_DRAWN: 'Where water is drawn',
  EVERYWHERE: 'At every junction',
};

export const isUnfinished = (status: RunStatus): boolean => status === 'QUEUED' || status === 'RUNNING';

export function redundancyName(level: RedundancyLevel, failureDemand?: number | null): string {
  return { NONE: 'No redundancy', CONNECTED: 'Connected', SUPPLY: `Supply ${percent(failureDemand ?? 1)}` }[level];
}

export function redundancyPromise(level: RedundancyLevel, failureDemand?: number | null): string {
  return {
    NONE: 'A single pipe failure may cut junctions off.',
    CONNECTED: 'No single pipe failure cuts off a demand. Pressure after a failure is not promised.',
    SUPPLY: `After any single pipe failure, every junction gets ${percent(failureDemand ?? 1)} of its demand at its minimum pressure.`,
  }[level];
}

export function listed(ids: string[], total = ids.length, most = 12): string {
  const shown = ids.slice(0, most);
  return shown.join(', ') + (total > shown.length ? ` and ${figure(total - shown.length)} more` : '');
}

/** "minPressure" and "MIN_PRESSURE" both become "min pressure". */
export const spelledOut = (name: string): string =>
  name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/[_.]/g, ' ')
    .toLowerCase();

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
