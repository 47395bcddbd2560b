// The definitions of EPSG's coordinate systems, which load only when one is needed.

interface Entry {
  proj4: string;
  wkt: string;
}

/** The first code, zones and hemisphere of UTM grids whose datum is WGS 84 within a metre or two. */
const UTM_SERIES = [
  { code: 32601, zones: [1, 60], south: false },
  { code: 32701, zones: [1, 60], south: true },
  { code: 25828, zones: [28, 37], south: false },
  { code: 6330, zones: [1, 19], south: false },
  { code: 7846, zones: [46, 59], south: true },
];
/** Two names of one datum have at least this share of their pairs of letters in common. */
const LEAST_LIKENESS = 0.35;

async function register(): Promise<Record<string, Entry | undefined>> {
  return (await import('proj-data')).default;
}

/** As a PROJ string. */
export async function definitionOf(epsg: number | undefined): Promise<string | undefined> {
  if (epsg === undefined) return undefined;
  for (const { code, zones, south } of UTM_SERIES) {
    const zone = zones[0] + epsg - code;
    if (zone >= zones[0] && zone <= zones[1]) return `+proj=utm +zone=${zone}${south ? ' +south' : ''} +datum=WGS84`;
  }
  return (await register())[`EPSG:${epsg}`]?.proj4;
}

export async function registeredWkt(epsg: number | undefined): Promise<string | undefined> {
  return (await register())[`EPSG:${epsg}`]?.wkt;
}

/** The figures of the ellipsoid and of the projection, in whatever order and with whatever zeros a program writes them. */
function figuresIn(wkt: string): string {
  const matches = wkt.matchAll(/(?:SPHEROID|ELLIPSOID|PARAMETER)\["[^"]*",\s*(-?[\d.]+)/g);
  const figures = [...matches]
    .map(([, figure]) => Number(Number(figure).toPrecision(7)))
    .filter((figure) => figure !== 0 && figure !== 1);
  return [...new Set(figures)].sort().join();
}

function letterPairsOfDatum(wkt: string): Set<string> {
  const names = [...wkt.matchAll(/(?:GEOGCS|GEOGCRS|DATUM)\["(?:GCS_|D_)?([^"]*)"/g)].map(([, name]) =>
    name.toLowerCase().replace(/datum|[^a-z\d]/g, ''),
  );
  return new Set(names.flatMap((name) => Array.from(name.slice(1), (letter, at) => name[at] + letter)));
}

/** The registered system that a definition spells under other names, as Esri's do. */
export async function definitionLike(wkt: string): Promise<string | undefined> {
  const [figures, pairs] = [figuresIn(wkt), letterPairsOfDatum(wkt)];
  const likenessOf = (entry: Entry): number => {
    const others = letterPairsOfDatum(entry.wkt);
    return (2 * [...others].filter((pair) => pairs.has(pair)).length) / (others.size + pairs.size);
  };
  const [best] = Object.values(await register())
    .flatMap((entry) =>
      entry?.wkt && figuresIn(entry.wkt) === figures ? { ...entry, likeness: likenessOf(entry) } : [],
    )
    .sort((a, b) => b.likeness - a.likeness) as ((Entry & { likeness: number }) | undefined)[];
  return best && best.likeness >= LEAST_LIKENESS ? best.proj4 : undefined;
}
