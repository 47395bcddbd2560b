// The forms that maps and terrain come in, whole and damaged.
import { execFileSync, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { deflateSync, gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { zipSync } from 'fflate';
import { PbfWriter } from 'pbf';
import { faultsOf, messagesOf } from '../support/files.ts';
import { EAST, geoTiff, gridLayer, hgt, home, importedMap, NORTH, plot, street, USE } from '../support/maps.ts';

describe('OpenStreetMap', () => {
  // A street along latitude 1 south, over the edge of two tiles. At its end is a building of two ways and a courtyard.
  const NODES = [
    [1, -70.005, -1],
    [2, -70, -1],
    [3, -69.995, -1],
    [4, -69.9951, -1.0001],
    [5, -69.9949, -1.0001],
    [6, -69.9949, -1.0003],
    [7, -69.9951, -1.0003],
  ];
  const WAYS = [
    [10, [1, 2, 3], { highway: 'residential' }],
    [11, [4, 5, 6], {}],
    [12, [4, 7, 6], {}],
    [13, [1, 7], { waterway: 'stream' }],
  ];
  const RELATION = { type: 'multipolygon', building: 'yes' };
  const TILES = {
    'S02W071.hgt': hgt((east) => 100 + 10 * (east - 120)),
    'srtm.zip': zipSync({ 'tiles/s02w070.hgt': hgt((east) => 100 + 10 * east) }),
  };
  const SOURCE = { sources: [{ x: -70.005, y: -1, height: 50 }] };

  const tagsXml = (tags) =>
    Object.entries(tags)
      .map(([k, v]) => `<tag k="${k}" v="${v}"/>`)
      .join('');
  const XML = `<?xml version="1.0"?>\n<osm>
    ${WAYS.map(([id, nodes, tags]) => `<way id="${id}">${nodes.map((ref) => `<nd ref="${ref}"/>`).join('')}${tagsXml(tags)}</way>`).join('\n')}
    <way id="14" action="delete"><nd ref="4"/><nd ref="5"/><nd ref="6"/><tag k="building" v="yes"/></way>
    ${NODES.toReversed()
      .map(([id, lon, lat]) => `<node id="${id}" lat="${lat}" lon="${lon}"/>`)
      .join('\n')}
    <relation id="20"><member type="way" ref="11" role="outer"/><member type="way" ref="12" role="outer"/>${tagsXml(RELATION)}</relation>
  </osm>`;
  const geometryOf = (nodes) => nodes.map((id) => ({ lon: NODES[id - 1][1], lat: NODES[id - 1][2] }));
  const OVERPASS = {
    osm3s: {},
    elements: [
      { type: 'way', id: 10, geometry: geometryOf(WAYS[0][1]), tags: WAYS[0][2] },
      {
        type: 'relation',
        id: 20,
        tags: RELATION,
        members: WAYS.slice(1, 3).map(([ref, nodes]) => ({
          type: 'way',
          ref,
          role: 'outer',
          geometry: geometryOf(nodes),
        })),
      },
    ],
  };

  function pbf() {
    const message = (write) => {
      const writer = new PbfWriter();
      write(writer);
      return Buffer.from(writer.finish());
    };
    const holding = (field, ...parts) =>
      message((writer) => parts.forEach((part) => writer.writeBytesField(field, part)));
    const steps = (values) => values.map((value, at) => value - (values[at - 1] ?? 0));
    const strings = [
      '',
      'outer',
      ...[...WAYS.map((way) => way[2]), RELATION].flatMap((tags) => Object.entries(tags).flat()),
    ];
    const element = (id, tags, more) =>
      message((writer) => {
        writer.writeVarintField(1, id);
        [Object.keys(tags), Object.values(tags)].forEach((words, at) =>
          writer.writePackedVarint(
            2 + at,
            words.map((word) => strings.indexOf(word)),
          ),
        );
        more(writer);
      });
    const dense = message((writer) =>
      [
        [1, 1],
        [9, 1e7],
        [8, 1e7],
      ].forEach(([field, scale], at) =>
        writer.writePackedSVarint(field, steps(NODES.map((node) => Math.round(node[at] * scale)))),
      ),
    );
    const ways = WAYS.map(([id, nodes, tags]) =>
      element(id, tags, (writer) => writer.writePackedSVarint(8, steps(nodes))),
    );
    const relation = element(20, RELATION, (writer) => {
      writer.writePackedVarint(8, [1, 1]);
      writer.writePackedSVarint(9, steps([11, 12]));
      writer.writePackedVarint(10, [1, 1]);
    });
    const data = [
      holding(1, holding(1, ...strings.map((text) => Buffer.from(text)))),
      holding(2, holding(2, dense), holding(3, ...ways), holding(4, relation)),
    ];
    const blobs = [
      ['OSMHeader', holding(4, Buffer.from('DenseNodes'))],
      ['OSMData', Buffer.concat(data)],
    ];
    return Buffer.concat(
      blobs.flatMap(([type, block]) => {
        const blob = holding(3, deflateSync(block));
        const header = Buffer.concat([
          holding(1, Buffer.from(type)),
          message((writer) => writer.writeVarintField(3, blob.length)),
        ]);
        return [Buffer.of(0, 0, 0, header.length), header, blob];
      }),
    );
  }

  test.each([
    ['as XML', { 'a.osm': XML }],
    ['in UTF-16', { 'a.osm': Buffer.from(`\ufeff${XML}`, 'utf16le') }],
    ['gzipped', { 'a.osm.gz': gzipSync(XML) }],
    ['as PBF', { 'a.osm.pbf': pbf() }],
    ["as Overpass's JSON", { 'a.json': JSON.stringify(OVERPASS) }],
    ['in two extracts that overlap', { 'a.osm': XML, 'b.osm.pbf': pbf() }],
  ])('is read %s', async (_, files) => {
    const { links, junctions, sources, map, backdrop } = await importedMap({ ...files, ...TILES }, SOURCE);
    // A degree of longitude there is 111,302.6 m, and the ground rises 10 m in 30 seconds.
    expect([links[0].length, sources[0].head, junctions.at(-1)]).toMatchObject([
      1113.03,
      144,
      { x: -69.995, elevation: 106, demand: 0.01 },
    ]);
    expect([map.credits, backdrop.buildings.map(({ y, outline }) => [y, outline.length])]).toEqual([
      ['© OpenStreetMap contributors'],
      [[-1.0002, 8]],
    ]);
  });

  test('draws no street across a node that the extract lacks', async () => {
    const { warnings, backdrop } = await importedMap(
      { 'a.osm': XML.replace('<nd ref="2"/>', '<nd ref="99"/><nd ref="2"/>'), ...TILES },
      SOURCE,
    );
    expect([backdrop.streets[0].path, warnings]).toEqual([
      [-70, -1, -69.995, -1],
      expect.stringContaining('lacks nodes of 1 way'),
    ]);
  });

  const lying = (archive, size) => {
    const bytes = Buffer.from(archive);
    bytes.writeUInt32LE(size, bytes.lastIndexOf('PK\x01\x02') + 24);
    return bytes;
  };
  const ZIPPED = zipSync({ 'a.osm': Buffer.from(XML) });

  test.each([
    ['a.osm', XML.slice(0, -200), /^a.osm, line \d+: .*cut short/],
    ['a.osm.pbf', pbf().subarray(0, -9), /cut short/],
    ['a.osm.gz', gzipSync(XML).subarray(0, -30), /cut short/],
    ['a.zip', ZIPPED.subarray(0, -30), /cut short/],
    ['a.zip', lying(zipSync({ 'a.osm': randomBytes(4e5) }), 3e8), /unpack to more than the limit of 256 MB/],
    ['a.zip', lying(ZIPPED, 100), /damaged/],
    ['a.osm.gz', Buffer.concat(Array(257).fill(gzipSync(Buffer.alloc(2 ** 20)))), /unpack to more than the limit/],
    ['a.json', JSON.stringify({ ...OVERPASS, remark: 'runtime error: Query timed out' }), /Overpass did not finish/],
    ['N01E001.hgt', hgt(() => 1).subarray(0, 9000), /cut short/],
    ['terrain.hgt', hgt(() => 1), /placed by its name/],
    ['a.tif', geoTiff(() => 1).subarray(0, 9000), /cut short/],
  ])('refuses a damaged %s (%#)', async (name, content, message) => {
    expect(await messagesOf({ 'b.osm': XML, ...TILES, [name]: content }, SOURCE)).toEqual([
      expect.stringMatching(message),
    ]);
  });
});

const hasGdal = spawnSync('ogr2ogr', ['--version']).status === 0;

(hasGdal ? describe : describe.skip)('layers and terrain as GDAL writes them (skipped without GDAL)', () => {
  const folder = mkdtempSync(join(tmpdir(), 'pipewright-maps-'));
  const run = (command) =>
    execFileSync(command.split(' ')[0], command.split(' ').slice(1), { cwd: folder, stdio: 'pipe' });
  const read = (...names) => Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name))]));
  const shapefile = (stem) => read(...['shp', 'shx', 'dbf', 'prj'].map((ending) => `${stem}.${ending}`));
  afterAll(() => rmSync(folder, { recursive: true }));
  beforeAll(() => {
    writeFileSync(join(folder, 'roads.geojson'), gridLayer([street('0 0, 600 0, 600 400', { fclass: 'track' })]));
    writeFileSync(
      join(folder, 'homes.geojson'),
      gridLayer([plot('610 290, 630 290, 630 310, 610 310, 610 290', { people: 8 })]),
    );
    writeFileSync(
      join(folder, 'wells.geojson'),
      gridLayer([home('0 0', { id: 'R', head: 50 }), home('600 400', { id: 'Ä', elevation: 1, demand: 2 })]),
    );
    writeFileSync(
      join(folder, 'ground.tif'),
      geoTiff((x, y) => 100 + x / 50 + y / 10),
    );
    [
      'ogr2ogr -dim XYZM roads.shp roads.geojson',
      // PSAD56 lies some 400 m from WGS 84, and its .prj file does not say so.
      'ogr2ogr -t_srs EPSG:24879 homes.shp homes.geojson',
      'ogr2ogr -nln roads -nlt MULTILINESTRING -dim XYZ map.gpkg roads.geojson',
      'ogr2ogr -update -nln homes -t_srs EPSG:3857 map.gpkg homes.geojson',
      'ogr2ogr -f KML homes.kml homes.geojson',
      'ogr2ogr wells.shp wells.geojson',
      'gdalwarp -t_srs EPSG:4326 -r bilinear -dstnodata -9999 -co COMPRESS=LZW -co PREDICTOR=3 -co TILED=YES ground.tif degrees.tif',
      'gdal_translate -co COMPRESS=PACKBITS ground.tif bits.tif',
      'gdal_translate -ot Int16 -scale 0 1 0 100 -a_scale 0.01 -mo AREA_OR_POINT=Point -co COMPRESS=DEFLATE -co PREDICTOR=2 -co ENDIANNESS=BIG ground.tif scaled.tif',
    ].forEach(run);
  }, 60_000);

  test.each([
    ['a GeoPackage', () => read('map.gpkg', 'degrees.tif'), 0.1],
    ['a shapefile and KML', () => ({ ...shapefile('roads'), ...read('homes.kml', 'scaled.tif') }), 0.1],
    [
      'archives',
      () => ({
        'a.zip': zipSync({ ...shapefile('roads'), ...read('bits.tif') }),
        'a.kmz': zipSync(read('homes.kml')),
      }),
      0.1,
    ],
    // There are several published shifts, which differ by tens of metres.
    ['shapefiles on two datums', () => ({ ...shapefile('roads'), ...shapefile('homes'), ...read('ground.tif') }), 50],
  ])('reads %s', async (_, files, tolerance) => {
    const { junctions, links } = await importedMap(files());
    const { x, y, elevation, demand } = junctions.find((junction) => junction.demand > 0);
    expect(Math.hypot(x - EAST - 600, y - NORTH - 300)).toBeLessThan(tolerance);
    expect([elevation, demand, links[0].tag]).toEqual([expect.closeTo(112 + (y - NORTH) / 10, 1), 0.02, 'track']);
  });

  test('reads pipes and nodes from shapefiles as from GeoJSON', async () => {
    const { links, backdrop } = await importedMap(
      { ...shapefile('roads'), ...shapefile('wells') },
      { sources: undefined },
    );
    expect([links, backdrop]).toMatchObject([[{ from: 'R', to: 'Ä', length: 1000 }], undefined]);
  });

  test.each(['roads.shp', 'roads.dbf', 'map.gpkg', 'homes.kml', 'degrees.tif'])(
    'refuses %s when it is cut short',
    async (file) => {
      const files = { ...shapefile('roads'), ...read('map.gpkg', 'homes.kml', 'degrees.tif') };
      const faults = await faultsOf({ ...files, [file]: files[file].subarray(0, files[file].length * 0.7) }, USE);
      expect(faults).toMatchObject([{ code: 'UNREADABLE', file, message: expect.stringContaining('cut short') }]);
    },
  );

  test('refuses terrain whose LZW is damaged', async () => {
    const files = read('map.gpkg', 'degrees.tif');
    files['degrees.tif'].fill(0xff, files['degrees.tif'].length >> 1);
    expect(await messagesOf(files, USE)).toEqual([expect.stringMatching(/^degrees.tif: .*damaged/)]);
  });

  test('the command brings the parts of a shapefile, and takes the options of a map', () => {
    const main = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
    const flags = [
      `--source=${EAST},${NORTH},+60`,
      '--litres-per-person=108',
      '--peak-factor=4',
      '--road-cost=track=0.8,bridge=3',
    ];
    execFileSync(process.execPath, [main, 'convert', 'roads.shp', 'homes.kml', 'ground.tif', 'out.json', ...flags], {
      cwd: folder,
      stdio: 'pipe',
    });
    const { sources, links, junctions } = JSON.parse(read('out.json')['out.json']);
    expect([sources[0].head, links[0].costFactor, junctions.at(-1).demand]).toEqual([160, 0.8, 0.04]);
  });
});
