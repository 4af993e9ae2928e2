"""Answers the tests' questions with GDAL, in one process: JSON [question, [arguments, ...]] in, the answers out."""
import base64
import json
import sys

from osgeo import gdal, ogr, osr

gdal.UseExceptions()
osr.UseExceptions()
# Otherwise GDAL swaps a deprecated code for its successor, which may be another grid.
gdal.SetConfigOption('OSR_USE_NON_DEPRECATED', 'NO')
gdal.PushErrorHandler('CPLQuietErrorHandler')


def system(text):
    crs = osr.SpatialReference()
    crs.SetFromUserInput(text)
    crs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return crs


def from_wgs84(crs, lonlat):
    return osr.CoordinateTransformation(system('EPSG:4326'), crs).TransformPoint(*lonlat)[:2]


def place(text, across=0.5, up=0.5):
    """A point at these shares of the area of use, in lon/lat and in the CRS."""
    crs = system(text)
    area = crs.GetAreaOfUse()
    lon = area.west_lon_degree + across * ((area.east_lon_degree - area.west_lon_degree) % 360 or 360)
    lonlat = [(lon + 180) % 360 - 180, area.south_lat_degree + up * (area.north_lat_degree - area.south_lat_degree)]
    return {'lonlat': lonlat, 'xy': from_wgs84(crs, lonlat)}


def project(text, lonlat):
    return from_wgs84(system(text), lonlat)


def spell(text, form):
    crs = system(text)
    if form == 'PROJJSON':
        return crs.ExportToPROJJSON()
    return crs.ExportToProj4() if form == 'PROJ' else crs.ExportToWkt(['FORMAT=' + form])


def raster(path):
    dataset = gdal.OpenEx(path, open_options=['GEOREF_SOURCES=INTERNAL,WORLDFILE'])
    crs = dataset.GetSpatialRef()
    facts = {'pixelIsPoint': dataset.GetMetadataItem('AREA_OR_POINT') == 'Point'}
    if crs:
        xy = gdal.ApplyGeoTransform(dataset.GetGeoTransform(), dataset.RasterXSize / 2, dataset.RasterYSize / 2)
        lonlat = osr.CoordinateTransformation(crs, system('EPSG:4326')).TransformPoint(*xy)[:2]
        facts.update(xy=xy, lonlat=lonlat, unit=crs.GetLinearUnits(), code=crs.GetAuthorityCode(None))
    return facts


def read_tiff(content, lonlat):
    gdal.FileFromMemBuffer('/vsimem/in.tif', base64.b64decode(content))
    crs = gdal.Open('/vsimem/in.tif').GetSpatialRef()
    xy = None if crs.IsLocal() else from_wgs84(crs, lonlat)
    return {'xy': xy, 'code': crs.GetAuthorityCode(None), 'unit': crs.GetLinearUnits()}


def write_tiff(text, *options):
    dataset = gdal.GetDriverByName('GTiff').Create('/vsimem/out.tif', 1, 1, options=list(options))
    dataset.SetSpatialRef(system(text))
    dataset = None
    file = gdal.VSIFOpenL('/vsimem/out.tif', 'rb')
    content = gdal.VSIFReadL(1, 100000, file)
    gdal.VSIFCloseL(file)
    return base64.b64encode(content).decode()


def measure(geometry):
    """GEOS's verdict on WKT or a GeoJSON geometry, and its area."""
    shape = ogr.CreateGeometryFromWkt(geometry) if isinstance(geometry, str) else ogr.CreateGeometryFromJson(json.dumps(geometry))
    return {'valid': shape.IsValid(), 'area': shape.GetArea()}


def answer(question, arguments):
    try:
        return json.loads(json.dumps(globals()[question](*arguments), allow_nan=False))
    except (RuntimeError, ValueError, TypeError, AttributeError):
        return None


question, cases = json.load(sys.stdin)
json.dump([answer(question, arguments) for arguments in cases], sys.stdout)
