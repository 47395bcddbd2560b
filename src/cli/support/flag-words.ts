// The library's messages name its options and fields. At the command line they go by their flags.
import type { Fault } from '../../core/network/fault.js';

/** Those that are not the option's last name with hyphens. */
const FLAGS: Record<string, string | undefined> = {
  timeLimitSeconds: 'time-limit',
  loadingId: 'loading',
  columns: 'column',
  sources: 'source',
  'fire.flow': 'fire-flow',
  'fire.minPressure': 'fire-pressure',
  residualPressure: 'fire-pressure',
  'energy.pricePerKilowattHour': 'energy-price',
  'energy.years': 'energy-years',
  'shutOffs.maxDemand': 'max-shut-off',
  'headLoss.formula': 'head-loss',
  'headLoss.coefficient': 'hw-coefficient',
  'headLoss.diameterExponent': 'hw-exponent',
  'storage.maxHeight': 'max-tank-height',
  'storage.prices': 'tank-prices',
  'storage.costPerHeight': 'tank-cost-per-height',
};
const PARTS: Record<string, string | undefined> = {
  catalogue: 'The price list',
  limits: 'The minimum pressure',
  linings: 'The price of lining',
  energy: 'The price of energy',
};

function flagOf(option: string): string {
  return `--${FLAGS[option] ?? option.replace(/.*\./, '').replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

export function inFlagWords({ message, path, file }: Fault): string {
  if (file) return message;
  if (path[0] !== 'options') return message.replace(/^\w+(?= is missing)/, (part) => PARTS[part] ?? part);
  return message
    .replace(/^(?:The option |options\.)(\w+(?:\.\w+)*)/, (_, option: string) => flagOf(option))
    .replace(/"(?:[^"\\]|\\.)*"|\b(startTree)\b|\b(BEST|THESIS|SUPPLY)\b/g, (text, option?: string, choice?: string) =>
      option ? flagOf(option) : choice ? choice.toLowerCase() : text,
    );
}
