import {
  describeStarterList,
  STARTER_CURRENCY,
  STARTER_LISTS,
  starterCatalogue,
} from '../../formats/shared/starter-prices.js';
import { createPriceList, priceListConverter, updatePriceList } from '../../services/price-lists/price-lists.js';
import { convertPart } from '../../services/problems/convert-part.js';
import { archiving } from '../../services/shared/rename-and-archive.js';
import type { Resolvers } from '../generated/resolvers.js';
import { returning } from '../mutation.js';
import { team } from './nodes.js';

export const priceLists: Resolvers = {
  Mutation: {
    priceListCreate: returning('PriceList', createPriceList),
    priceListUpdate: returning('PriceList', updatePriceList),
    priceListArchive: returning('PriceList', archiving('PriceList', 'Archive')),
    priceListUnarchive: returning('PriceList', archiving('PriceList', 'Unarchive')),
  },
  Server: {
    starterPriceLists: () =>
      STARTER_LISTS.map((list) => ({ list, ...describeStarterList(list), currency: STARTER_CURRENCY })),
  },
  StarterPriceList: {
    entries: ({ list }, { lengthUnit: length, diameterUnit: diameter, formula }) =>
      starterCatalogue(list, formula, priceListConverter({ units: { length, diameter }, formula }).fromSi),
  },
  CatalogueEntry: { examplePrice: ({ examplePrice }) => examplePrice ?? false },
  PriceList: {
    team,
    lengthUnit: ({ units }) => units.length,
    diameterUnit: ({ units }) => units.diameter,
    entries: (list) => convertPart('catalogue', list.entries, priceListConverter(list).fromSi),
  },
};
