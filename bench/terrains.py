"""Make one benchmark terrain: terrains.py NAME OUTPUT.tif DEM.

Writes the terrain from the heights of DEM, and prints its observer's x and y. docs/performance.md describes each name.
"""
import shutil
import sys

import numpy as np
from osgeo import gdal

gdal.UseExceptions()
name, output, dem = sys.argv[1:]
TILES = ["TILED=YES"]
WEST, NORTH = 500000, 4000000


def without_nodata():
    dataset = gdal.Translate("", dem, format="MEM", bandList=[1])
    gdal.FillNodata(dataset.GetRasterBand(1), None, 100, 0)
    return dataset


def write(rows_of, size, cell, data_type, options):
    """Write a UTM grid a strip at a time. rows_of(rows) gives the heights of those rows."""
    width, height = size
    dataset = gdal.GetDriverByName("GTiff").Create(output, width, height, 1, data_type, options)
    dataset.SetProjection("EPSG:32611")
    dataset.SetGeoTransform([WEST, cell, 0, NORTH, 0, -cell])
    for top in range(0, height, 256):
        dataset.GetRasterBand(1).WriteArray(rows_of(np.arange(top, min(top + 256, height))), 0, top)


def reflected(count, length):
    """Indices 0 to count - 1, folded back and forth over an axis of that length."""
    return np.pad(np.arange(length), (0, max(0, count - length)), "symmetric")[:count]


def write_mirrored(side, cell, data_type, options):
    """Return the column and row of the copy of the summit that lies nearest the middle."""
    heights = without_nodata().ReadAsArray()
    rows, columns = (reflected(side, length) for length in heights.shape)
    write(lambda strip: heights[np.ix_(rows[strip], columns)], (side, side), cell, data_type, options)
    summit_row, summit_column = np.unravel_index(heights.argmax(), heights.shape)
    return [np.where(axis == summit, abs(np.arange(side) - side / 2), side).argmin()
            for axis, summit in ((columns, summit_column), (rows, summit_row))]


def enlarged():
    """8,000 by 10,000 cells of 9.6 m, by cubic spline."""
    spline = dict(format="MEM", width=8000, height=10000, resampleAlg="cubicspline", outputType=gdal.GDT_Float32)
    if dem.endswith("N42E001.hgt"):
        return gdal.Warp("", without_nodata(), dstSRS="EPSG:32631", outputBounds=(337000, 4660000, 413800, 4756000), **spline)
    floats = gdal.Translate("", without_nodata(), format="MEM", outputType=gdal.GDT_Float32)
    return gdal.Translate("", floats, outputSRS="EPSG:32611", outputBounds=(WEST, NORTH, WEST + 76800, NORTH - 96000), **spline)


def highest(dataset):
    row, column = np.unravel_index(dataset.ReadAsArray().argmax(), (dataset.RasterYSize, dataset.RasterXSize))
    return int(column), int(row)


observer = (3000, 3000)
if name in ("alpine", "hills", "city"):
    cell = {"alpine": 90, "hills": 30, "city": 1}[name]
    write_mirrored(6000, cell, gdal.GDT_Int16 if name == "alpine" else gdal.GDT_Float32, TILES)
elif name == "field":
    noise = np.random.default_rng(1)
    write(lambda rows: noise.normal(0, 0.15, (len(rows), 6000)), (6000, 6000), 5, gdal.GDT_Float32, TILES)
elif name == "bowl":
    across = np.arange(4096) - 2048
    write(lambda rows: 2e-4 * np.add.outer(across[rows] ** 2, across**2), (4096, 4096), 10, gdal.GDT_Float32, [])
    observer = (2048, 2048)
elif name.startswith("huge"):
    options = [*TILES, "COMPRESS=DEFLATE", "PREDICTOR=2", "ZLEVEL=1", "BIGTIFF=YES"]
    observer = write_mirrored({"huge-16k": 16384, "huge-32k": 32768}[name], 10, gdal.GDT_Int16, options)
elif name in ("valley", "small"):
    heights = without_nodata().ReadAsArray()
    width, height = {"valley": (738, 919), "small": (245, 270)}[name]
    rows, columns = reflected(height, heights.shape[0]), reflected(width, heights.shape[1])
    if heights.shape == (height, width):
        shutil.copyfile(dem, output)
    else:
        write(lambda strip: heights[np.ix_(rows[strip], columns)], (width, height), 30, gdal.GDT_Float32, [])
    observer = highest(gdal.Open(output))
else:
    mountains = enlarged()
    window = None
    if name == "mountains-3k":
        left, top = (max(0, min(at - 1500, length - 3000)) for at, length in zip(highest(mountains), (8000, 10000)))
        window = [left, top, 3000, 3000]
    packing = ["COMPRESS=DEFLATE", "PREDICTOR=3"] if name == "mountains-deflate" else []
    gdal.Translate(output, mountains, format="GTiff", srcWin=window, creationOptions=[] if window else TILES + packing)
    observer = highest(gdal.Open(output))

print(*gdal.ApplyGeoTransform(gdal.Open(output).GetGeoTransform(), observer[0] + 0.5, observer[1] + 0.5))
