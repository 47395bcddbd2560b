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
  PriceList: {
    team,
    lengthUnit: ({ units }) => units.length,
    diameterUnit: ({ units }) => units.diameter,
    entries: (list) => convertPart('catalogue', list.entries, priceListConverter(list).fromSi),
  },
};
