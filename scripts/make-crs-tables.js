// Writes src/crs/tables/ from EPSG's and Esri's codes in PROJ's database. Needs the sqlite3 command, and a build:
//   node scripts/make-crs-tables.js PATH/TO/proj.db
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { createProjection, methodNamed, parameterNamed } from '../dist/crs/methods.js';
import { datumKey, rowOf, rowsWith } from '../dist/crs/rows.js';
import { DATUMS } from '../dist/crs/tables/geodetic.js';
import { PROJECTED } from '../dist/crs/tables/projected.js';
import { crsFromWkt } from '../dist/crs/wkt.js';

const database = process.argv[2];
if (!database) throw new Error('Usage: node scripts/make-crs-tables.js PATH/TO/proj.db');

function query(sql) {
  return JSON.parse(execFileSync('sqlite3', ['-readonly', '-json', database, sql], { maxBuffer: 2 ** 28 }));
}

/** A table's EPSG rows, those in use first. */
const epsg = (table, where = '1') =>
  query(`select * from ${table} where auth_name = 'EPSG' and ${where} order by deprecated, code`);
const byCode = (rows) => new Map(rows.map((row) => [row.code, row]));
const rounded = (value, digits = 13) => Number(value.toPrecision(digits));

const WGS84 = 4326;
const SEXAGESIMAL = 9110;
const units = byCode(query("select * from unit_of_measure where auth_name in ('EPSG', 'ESRI')"));
const axes = query('select * from axis order by coordinate_system_order');
const axesOf = ({ coordinate_system_auth_name: authority, coordinate_system_code: code }) =>
  axes.filter((axis) => axis.coordinate_system_auth_name === authority && axis.coordinate_system_code === code);

/** Metres or degrees in a unit. Degrees, minutes and seconds count as degrees. */
function unitSize(code) {
  if (code === 9003) return 1200 / 3937;
  const { type, conv_factor: factor } = units.get(code);
  if (factor === null) return 1;
  return type === 'angle' ? rounded((factor * 180) / Math.PI) : factor;
}

function measure(value, unit) {
  if (unit !== SEXAGESIMAL) return rounded(value * unitSize(unit));
  const [degrees, rest] = Math.abs(value).toFixed(12).split('.');
  return rounded(Math.sign(value) * (Number(degrees) + rest.slice(0, 2) / 60 + rest.slice(2) / 1e8 / 3600));
}

const geodetic = epsg('geodetic_crs');
const geographic = geodetic.filter(({ type }) => type.startsWith('geographic'));
const datums = byCode(epsg('geodetic_datum'));
const meridians = new Map(epsg('prime_meridian').map((row) => [row.code, measure(row.longitude, row.uom_code)]));

/** The one geographic CRS that stands for each datum. */
const standard = new Map();
for (const crs of [...geographic.filter(({ type }) => type.endsWith('2D')), ...geographic]) {
  if (!standard.has(crs.datum_code)) standard.set(crs.datum_code, crs.code);
}
const standardOf = new Map(geodetic.map((crs) => [crs.code, standard.get(crs.datum_code)]));

function datumRows() {
  const aliases = query("select * from alias_name where table_name = 'geodetic_datum' and auth_name = 'EPSG'");
  const esriCrsNames = query("select * from alias_name where table_name = 'geodetic_crs' and source = 'ESRI'");
  return [...standard].map(([code, crs]) => {
    const datum = datums.get(code);
    const own = aliases.filter((alias) => alias.code === code);
    const esri = own.find((alias) => alias.source === 'ESRI')?.alt_name ?? '';
    const others = [...own, ...esriCrsNames.filter((alias) => alias.code === crs)].map((alias) => alias.alt_name);
    const names = [datum.name, geographic.find((row) => row.code === crs).name, ...others];
    // A name keeps the meaning that it has in the tables being replaced. EPSG gives ETRS89's to a dozen other datums too.
    const kept = rowsWith(DATUMS, `|${crs}|`).flatMap((row) => (Number(row[1]) === crs ? row.slice(5, -1) : []));
    const keys = new Set([
      ...kept,
      ...names.map(datumKey).filter((key) => key !== '=' && !DATUMS.includes(`|${key}|`)),
    ]);
    return [code, crs, datum.ellipsoid_code, datum.prime_meridian_code, esri, ...keys, ''];
  });
}

function ellipsoidRow({ code, semi_major_axis: a, semi_minor_axis: b, inv_flattening: inverse, uom_code: unit }) {
  return [code, a * unitSize(unit), inverse ?? (a === b ? 0 : a / (a - b))];
}

function conversionRow(conversion) {
  const method = methodNamed(conversion.method_name ?? '');
  if (!method) return undefined;
  const given = {};
  for (let i = 1; conversion[`param${i}_name`]; i++) {
    const key = parameterNamed(conversion[`param${i}_name`]);
    if (key) given[key] = measure(conversion[`param${i}_value`], conversion[`param${i}_uom_code`]);
  }
  const projection = createProjection(method, given, conversion.method_name === 'Krovak' ? 'sw' : undefined);
  return [conversion.code, ...projectionFields(projection)];
}

function projectionFields({ method, parameters, axes }) {
  const terms = Object.entries(parameters).map(([key, value]) => `${key}=${rounded(value)}`);
  return [[method, ...terms].join(' '), ...(axes ? [axes] : [])];
}

const esri = (table) => query(`select * from ${table} where auth_name = 'ESRI' order by code`);
const everyRow = (table) => {
  const rows = new Map(query(`select * from ${table}`).map((row) => [`${row.auth_name}:${row.code}`, row]));
  return (row, field) => rows.get(`${row[`${field}_auth_name`]}:${row[`${field}_code`]}`);
};

function esriGeographicRows() {
  const [datumOf, shapeOf, meridianOf] = ['geodetic_datum', 'ellipsoid', 'prime_meridian'].map(everyRow);
  return esri('geodetic_crs')
    .filter(({ type }) => type.startsWith('geographic'))
    .map((crs) => {
      const datum = datumOf(crs, 'datum');
      const { longitude, uom_code: unit } = meridianOf(datum, 'prime_meridian');
      const known = datum.auth_name === 'EPSG' ? standard.get(datum.code) : undefined;
      const [, ...shape] = ellipsoidRow(shapeOf(datum, 'ellipsoid'));
      return [crs.code, crs.name, firstUnit(crs), known ?? '', ...shape, measure(longitude, unit)];
    });
}

/** A code whose projection Sightline cannot compute still gives its unit. */
async function esriProjectedRows() {
  const conversionOf = everyRow('conversion');
  const rows = [];
  for (const crs of esri('projected_crs')) {
    const text = crs.text_definition;
    const read =
      text &&
      (await crsFromWkt(text).catch((error) => (error.code === 'INVALID_CRS' ? undefined : Promise.reject(error))));
    const unit = text ? Number(/UNIT\[[^,]+,([\d.]+)\]\]$/.exec(text)[1]) : firstUnit(crs);
    const fields = text
      ? read?.projection && projectionFields(read.projection)
      : conversionRow(conversionOf(crs, 'conversion'))?.slice(1);
    const base = crs.geodetic_crs_auth_name === 'EPSG' ? standardOf.get(crs.geodetic_crs_code) : crs.geodetic_crs_code;
    rows.push([crs.code, crs.name, base, unit, ...(fields ?? [])]);
  }
  return rows;
}

const listedBase = (crs) => standardOf.get(crs.geodetic_crs_code);

/**
 * EPSG sometimes moves a code to another form of its datum, as from ETRS89 to Finland's own. Files go on naming the
 * first, and must still match, so the code stays where the tables that are being replaced have it.
 */
const keptBase = (crs) => Number(rowOf(PROJECTED, crs.code)?.[2].slice(1) ?? listedBase(crs));

function projectedRows() {
  const names = new Map(geographic.map(({ code, name }) => [code, name]));
  // Of twins that differ only in the order of their axes, the one with easting first is the one to identify.
  const rank = (crs) => 2 * crs.deprecated + Number(axesOf(crs)[0].orientation === 'north');
  const ranked = epsg('projected_crs').map((crs) => ({ ...crs, rank: rank(crs) }));
  return ranked
    .sort((a, b) => a.rank - b.rank)
    .map((crs) => {
      const base = keptBase(crs);
      const prefix = `${names.get(base)} / `;
      const name = crs.name.startsWith(prefix) ? `*${crs.name.slice(prefix.length)}` : crs.name;
      const unit = axesOf(crs)[0].uom_code;
      const directions = axesOf(crs)
        .map(({ orientation }) => orientation)
        .join();
      const turned = { 'south,west': 'sw', 'west,south': 'ws' }[directions];
      return [
        crs.code,
        name,
        `@${base}`,
        crs.conversion_code,
        ...(turned ? [unit, turned] : unit === 9001 ? [] : [unit]),
      ];
    });
}

/** Seven position-vector parameters about the Earth's centre: metres, arc-seconds and parts per million. */
function helmertOf(row) {
  const sign = /Coordinate Frame|\(CF/.test(row.method_name) ? -1 : 1;
  const value = (name, unit) => (row[name] ? row[name] * units.get(row[`${unit}_uom_code`]).conv_factor : 0);
  const [rx, ry, rz] = ['rx', 'ry', 'rz'].map((name) => sign * value(name, 'rotation'));
  const [px, py, pz] = ['px', 'py', 'pz'].map((name) => value(name, 'pivot'));
  const scale = value('scale_difference', 'scale_difference');
  const pivotMove = [ry * pz - rz * py + scale * px, rz * px - rx * pz + scale * py, rx * py - ry * px + scale * pz];
  const move = ['tx', 'ty', 'tz'].map((name, i) => value(name, 'translation') - pivotMove[i]);
  return [...move, ...[rx, ry, rz].map((radians) => (radians * 648_000) / Math.PI), scale * 1e6];
}

/** Every Helmert step between two datums, in both directions, and the changes of prime meridian. */
function datumSteps() {
  const withArea = (table, where) =>
    query(`select t.*, west_lon, south_lat, east_lon, north_lat from ${table} t
      join usage u on u.object_table_name = '${table}' and u.object_auth_name = t.auth_name and u.object_code = t.code
      join extent e on e.auth_name = u.extent_auth_name and e.code = u.extent_code
      where t.auth_name = 'EPSG' and not t.deprecated and ${where} order by t.code`);
  const current = `not exists (select 1 from supersession s where s.superseded_code = t.code and s.same_source_target_crs
    and s.superseded_table_name = 'helmert_transformation' and s.replacement_table_name = 'helmert_transformation')`;
  const rows = [
    ...withArea('helmert_transformation', current),
    ...withArea('other_transformation', 'method_code = 9601'),
  ];
  return rows.flatMap((row) => {
    const [from, to] = [standardOf.get(row.source_crs_code), standardOf.get(row.target_crs_code)];
    const area = [row.west_lon, row.south_lat, row.east_lon, row.north_lat];
    const step = { from, to, area, accuracy: row.accuracy ?? 999, helmert: helmertOf(row) };
    return from && to ? [step, { ...step, from: to, to: from, helmert: step.helmert.map((value) => -value) }] : [];
  });
}

const width = ([west, , east]) => east - west + (west > east ? 360 : 0);
const size = (area) => width(area) * (area[3] - area[1]);
const holds = (a, b) =>
  a[1] <= b[1] && a[3] >= b[3] && (width(a) === 360 || ((b[0] - a[0] + 360) % 360) + width(b) <= width(a));

function overlap(a, b) {
  if (a[0] > a[2] || b[0] > b[2]) return size(a) < size(b) ? a : b;
  const area = [Math.max(a[0], b[0]), Math.max(a[1], b[1]), Math.min(a[2], b[2]), Math.min(a[3], b[3])];
  return area[0] < area[2] && area[1] < area[3] ? area : undefined;
}

/** Two steps as one. The parameters are so small that they add. */
function chain(first, second) {
  const area = overlap(first.area, second.area);
  const helmert = first.helmert.map((value, i) => value + second.helmert[i]);
  return area ? [{ area, helmert, accuracy: first.accuracy + second.accuracy }] : [];
}

/** Each datum's shifts to WGS 84: direct if it has any, else through as few other datums as may be. */
function shiftRows() {
  const steps = datumSteps();
  const shifts = new Map([[WGS84, [{ area: [-180, -90, 180, 90], helmert: Array(7).fill(0), accuracy: 0 }]]]);
  for (let hops = 0; hops < 3; hops++) {
    const reached = new Map(shifts);
    for (const step of steps.filter(({ from, to }) => reached.has(to) && !reached.has(from))) {
      const found = reached.get(step.to).flatMap((next) => chain(step, next));
      if (found.length > 0) shifts.set(step.from, [...(shifts.get(step.from) ?? []), ...found]);
    }
  }
  shifts.delete(WGS84);
  return [...shifts]
    .sort(([a], [b]) => a - b)
    .flatMap(([code, found]) =>
      found
        .sort((a, b) => a.accuracy - b.accuracy || size(b.area) - size(a.area))
        .filter(({ area }, i) => !found.slice(0, i).some((better) => holds(better.area, area)))
        .map(({ area, helmert }) => {
          const numbers = helmert.slice(0, helmert.slice(3).some(Boolean) ? 7 : 3);
          return [code, area.join(' '), numbers.map((value) => Number(value.toFixed(6))).join(' ')];
        }),
    );
}

const versionOf = (authority) => query(`select value from metadata where key = '${authority}.VERSION'`)[0].value;
const EPSG = `the EPSG Geodetic Parameter Dataset ${versionOf('EPSG')}, owned by IOGP: https://epsg.org/terms-of-use.html`;
const ESRI = `Esri's projection engine database for ${versionOf('ESRI')}, copyright Esri, under the Apache License 2.0`;

function writeTables(file, tables, source = EPSG) {
  const header = `// Written by scripts/make-crs-tables.js; do not edit.
// Derived from ${source}\n`;
  // Pure ASCII loads faster.
  const escaped = (text) =>
    text.replace(/[^\n -~]|[`\\$]/g, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, 0)}`);
  const parts = Object.entries(tables).map(([name, [fields, rows]]) => {
    const text = escaped(rows.map((row) => row.join('|')).join('\n'));
    return `\n/** ${fields} */\nexport const ${name}: string = \`\n${text}\n\`;\n`;
  });
  writeFileSync(new URL(`../src/crs/tables/${file}.ts`, import.meta.url), header + parts.join(''));
}

const firstUnit = (crs) => unitSize(axesOf(crs)[0].uom_code);
const sized = [...units.values()].filter(
  (unit) => unit.auth_name === 'EPSG' && ['length', 'angle'].includes(unit.type),
);
writeTables('geodetic', {
  UNITS: ['code, metres or degrees', sized.map(({ code }) => [code, unitSize(code)])],
  MERIDIANS: ['code, degrees east', [...meridians]],
  ELLIPSOIDS: ['code, semi-major axis, inverse flattening', epsg('ellipsoid').map(ellipsoidRow)],
  DATUMS: ["code, geographic CRS, ellipsoid, meridian, Esri's name, then =each plain name", datumRows()],
  GEOGRAPHIC: [
    'code, name, datum, degrees in its unit',
    geographic.map((crs) => [crs.code, crs.name, crs.datum_code, firstUnit(crs)]),
  ],
  VERTICAL: [
    'code, metres in its unit, down for depths',
    epsg('vertical_crs').map((crs) => [
      crs.code,
      firstUnit(crs),
      ...(axesOf(crs)[0].orientation === 'down' ? ['down'] : []),
    ]),
  ],
  COMPOUND: [
    'code, horizontal CRS, vertical CRS',
    epsg('compound_crs').map((crs) => [crs.code, crs.horiz_crs_code, crs.vertical_crs_code]),
  ],
});
const moved = epsg('projected_crs').filter((crs) => keptBase(crs) !== listedBase(crs));
writeTables('projected', {
  PROJECTED: ['code, name (a star for its base), @geographic CRS, conversion, unit, axes if turned', projectedRows()],
  MOVED: ['code, @geographic CRS that EPSG has moved it to', moved.map((crs) => [crs.code, `@${listedBase(crs)}`, ''])],
  CONVERSIONS: [
    'code, method and parameters, axes unless east and north',
    epsg('conversion').map(conversionRow).filter(Boolean),
  ],
});
writeTables('shifts', {
  SHIFTS: ["geographic CRS, area (west south east north), +towgs84; a datum's best come first", shiftRows()],
});
writeTables(
  'esri',
  {
    ESRI_GEOGRAPHIC: [
      "code, name, degrees in its unit, EPSG's geographic CRS on its datum, semi-major axis, inverse flattening, meridian",
      esriGeographicRows(),
    ],
    ESRI_PROJECTED: [
      'code, name, geographic CRS, metres in its unit, method and parameters, axes',
      await esriProjectedRows(),
    ],
  },
  ESRI,
);
