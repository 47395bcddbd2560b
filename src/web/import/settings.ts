import type {
  ColumnMeaningInput,
  CoordinateKind,
  DecimalSeparator,
  DiameterUnit,
  FlowUnit,
  HeadLossFormula,
  ImportEnergyInput,
  ImportPreviewInput,
  LengthUnit,
  ServicePressure,
  StarterList,
} from '../generated/graphql';
import { numbersOf } from '../scenario/edit/figures';
import { commaSeparated, given, givenNumber } from '../ui/form-values';
import { mapOptionsOf, NO_MAP_SETTINGS } from './map-settings';

/** The import form's fields as typed. An empty one leaves the matter to the files. */
export const NO_SETTINGS = {
  pipes: 'KEEP' as 'KEEP' | 'DESIGN',
  exceptTags: '',
  /** Clicked on the map. */
  exceptIds: [] as string[],
  allowParallel: false,
  allowReplace: false,
  allowLining: false,
  minPressure: '',
  maxPressure: '',
  pressureZones: { reducingValveCost: '', breakTankCost: '', serviceValveCost: '' },
  fireFlow: '',
  firePressure: '',
  servicePressure: '' as ServicePressure | '',
  shutOffs: { maxDemand: '', valveCost: '' },
  energy: '' as 'PRICE' | 'TARIFFS' | '',
  energyPrice: '',
  energyYears: '20',
  discountPercent: '5',
  currency: '',
  priceListId: '',
  starterPrices: '' as StarterList | '',
  map: NO_MAP_SETTINGS,
  flow: '' as FlowUnit | '',
  length: '' as LengthUnit | '',
  diameter: '' as DiameterUnit | '',
  formula: '' as HeadLossFormula | '',
  decimalSeparator: '' as DecimalSeparator | '',
  coordinates: '' as CoordinateKind | '',
  columns: [] as ColumnMeaningInput[],
  encoding: '',
  scope: 'WHOLE_RUN' as 'WHOLE_RUN' | 'ONE_MOMENT',
  /** Counts only for one moment. */
  timeHours: '0',
  snapTolerance: '',
};

export type Settings = typeof NO_SETTINGS;

function energyOf({ energy, energyPrice, energyYears, discountPercent }: Settings): ImportEnergyInput | undefined {
  if (!energy || (energy === 'PRICE' && !energyPrice)) return undefined;
  return {
    ...(energy === 'PRICE' ? { pricePerKilowattHour: Number(energyPrice) } : { useTariffs: true }),
    years: givenNumber(energyYears),
    discountRate: discountPercent ? Number(discountPercent) / 100 : undefined,
  };
}

/** `mapUnit` is the unit of length, where the files are a map. */
export function inputOf(settings: Settings, mapUnit?: string): Omit<ImportPreviewInput, 'files'> {
  const { pipes, exceptIds: ids, flow, length, diameter, minPressure, formula } = settings;
  const { maxDemand, valveCost } = settings.shutOffs;
  const tags = commaSeparated(settings.exceptTags);
  const exceptions = ids.length + tags.length > 0 ? { ids, tags } : undefined;
  return {
    priceListId: given(settings.priceListId),
    options: {
      ...mapOptionsOf(settings.map, mapUnit),
      starterPrices: settings.priceListId ? undefined : given(settings.starterPrices),
      ...(pipes === 'KEEP' ? { toDesign: exceptions } : { toDesign: { all: true }, keepExisting: exceptions }),
      allowParallel: settings.allowParallel ? { all: true } : undefined,
      allowReplace: settings.allowReplace ? { all: true } : undefined,
      allowLining: settings.allowLining ? { all: true } : undefined,
      limits: { minPressure: givenNumber(minPressure), maxPressure: givenNumber(settings.maxPressure) },
      pressureZones: settings.maxPressure ? numbersOf(settings.pressureZones) : undefined,
      currency: given(settings.currency),
      units:
        flow || length || diameter
          ? { flow: given(flow), length: given(length), diameter: given(diameter) }
          : undefined,
      headLoss: formula ? { formula } : undefined,
      decimalSeparator: given(settings.decimalSeparator),
      coordinates: given(settings.coordinates),
      columns: settings.columns,
      encoding: given(settings.encoding),
      // Any time, even 0, asks for one moment.
      timeHours: settings.scope === 'ONE_MOMENT' ? Number(settings.timeHours) : undefined,
      servicePressure: given(settings.servicePressure),
      fire: { flow: givenNumber(settings.fireFlow), minPressure: givenNumber(settings.firePressure) },
      energy: energyOf(settings),
      shutOffs: maxDemand && valveCost ? { maxDemand: Number(maxDemand), valveCost: Number(valveCost) } : undefined,
      snapTolerance: givenNumber(settings.snapTolerance),
    },
  };
}
