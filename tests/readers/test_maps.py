import json
import socket
import subprocess
import sys

import numpy as np
import pytest

from siting.errors import InputError
from siting.readers.maps import elevation, read_elevation, read_exclusions, read_roughness, roughness
from siting.terrain.grid import Grid

rasterio = pytest.importorskip("rasterio")
Affine = rasterio.Affine

UTM = "EPSG:32638"
WEST, NORTH = 500_000, 3_800_000
METRES = Affine(100, 0, WEST, 0, -100, NORTH)
FLAT = np.full((40, 40), 1500, dtype=np.float32)
RAMP = FLAT + np.arange(40, dtype=np.float32) * 5


@pytest.fixture
def raster(tmp_path):
    def raster(values, transform=METRES, crs=UTM, name="map.tif", driver="GTiff", nodata=None, **tags):
        bands = values.reshape(-1, *values.shape[-2:])
        count, height, width = bands.shape
        path = tmp_path / name
        with rasterio.open(
            path, "w", driver, width, height, count, crs, transform, bands.dtype, nodata
        ) as file:
            for tag, value in tags.items():
                setattr(file, tag, value)
            file.write(bands)
        return path

    return raster


@pytest.fixture
def like(raster):
    """4 km square."""
    return read_elevation(raster(FLAT, name="ground.tif"))


@pytest.fixture
def text(tmp_path):
    def text(name, content):
        (tmp_path / name).write_text(content if isinstance(content, str) else json.dumps(content))
        return tmp_path / name

    return text


def keys(messages):
    return [message.key for message in messages]


def at(grid, east_m, south_m):
    return grid.sample(WEST + np.array(east_m, dtype=float), NORTH - np.array(south_m, dtype=float))


def vrt(source):
    return (
        f'<VRTDataset rasterXSize="40" rasterYSize="40"><SRS>{UTM}</SRS>'
        f"<GeoTransform>{WEST},100,0,{NORTH},0,-100</GeoTransform>"
        '<VRTRasterBand dataType="Float32" band="1"><SimpleSource>'
        f'<SourceFilename relativeToVRT="1">{source}</SourceFilename>'
        "</SimpleSource></VRTRasterBand></VRTDataset>"
    )


class TestElevation:
    @pytest.mark.parametrize(
        ("driver", "name"), [("GTiff", "a.tif"), ("AAIGrid", "a.asc"), ("GSAG", "a.grd")]
    )
    def test_true_metres_keep_their_grid(self, raster, driver, name):
        found = read_elevation(raster(RAMP, crs=None, name=name, driver=driver), crs=UTM)
        assert (found.grid.west_m, found.grid.north_m, found.grid.cell_m) == (WEST, NORTH, 100)
        assert (found.grid.values == RAMP).all()
        assert not (found.voids.any() or found.notes or found.warnings)
        # Zone 38's central meridian.
        assert found.to_degrees(np.array([WEST]), np.array([NORTH]))[0] == pytest.approx(45)

    @pytest.mark.parametrize(
        ("crs", "transform"),
        [
            ("EPSG:4326", Affine(0.001, 0, 47, 0, -0.001, 34.4)),
            ("EPSG:4326", Affine(0.004, 0, -70.5, 0, -0.004, -33)),
            ("EPSG:3857", Affine(100, 0, 5_230_000, 0, -100, 4_080_000)),
            ("EPSG:2227", Affine(300, 0, 6_000_000, 0, -300, 2_100_000)),
            (UTM, METRES * Affine.rotation(20)),
            (UTM, Affine(100, 0, WEST, 0, 100, NORTH)),
            (UTM, Affine(100, 0, WEST, 0, -60, NORTH)),
        ],
    )
    def test_a_plane_stays_in_its_place_when_reprojected(self, raster, crs, transform):
        row, column = np.indices((300, 300)) + 0.5
        found = read_elevation(raster(column + 2 * row, transform, crs))
        assert keys(found.notes) == ["maps.reprojected"]
        assert np.isfinite(found.grid.values).all()
        assert (~found.voids).sum() == pytest.approx(300 * 300, rel=0.02)
        column, row = column[9:-9:7, 9:-9:7], row[9:-9:7, 9:-9:7]
        x_m, y_m = found.from_file(*(transform * (column, row)))
        assert found.grid.sample(x_m, y_m) == pytest.approx(column + 2 * row, abs=0.01)
        assert found.to_file(x_m, y_m)[0] == pytest.approx((transform * (column, row))[0])

    def test_a_point_off_the_earth_is_infinite(self, like):
        x_m, _ = like.from_degrees(np.array([45.0, 45.0]), np.array([34.0, 134.0]))
        assert x_m == pytest.approx([WEST, np.inf])

    @pytest.mark.parametrize(("void", "nodata"), [(np.nan, None), (-32768, None), (-9999, None), (0, 0)])
    def test_a_void_in_a_plane_is_filled_with_the_plane(self, raster, void, nodata):
        holed = RAMP.copy()
        holed[10:21, 13:25] = void
        found = read_elevation(raster(holed, nodata=nodata))
        assert found.grid.values == pytest.approx(RAMP, abs=0.5)
        assert found.voids.sum() == 11 * 12
        assert keys(found.warnings) == ["maps.voids"]

    @pytest.mark.parametrize(
        ("options", "expected_m"),
        [
            ({"scales": [0.1], "offsets": [20]}, 170),
            ({"units": ["ft"]}, 457.2),
            ({"crs": "EPSG:32638+6360"}, 1500 * 1200 / 3937),
        ],
    )
    def test_stated_units(self, raster, options, expected_m):
        assert read_elevation(raster(FLAT, **options)).grid.values == pytest.approx(expected_m)

    @pytest.mark.parametrize(
        ("values", "options", "words"),
        [
            (FLAT, {"crs": None}, "terrain.crs"),
            (FLAT, {"crs": "EPSG:4326"}, "off the Earth"),
            (FLAT, {"transform": Affine(0.001, 0, 47, 0, -0.001, 34)}, "right coordinate system"),
            (FLAT[:3], {}, "at least 8"),
            (FLAT * np.nan, {}, "every cell is void"),
            (FLAT * 10, {}, "as no ground does"),
            (np.zeros((3, 40, 40), dtype=np.uint8), {}, "colour picture"),
        ],
    )
    def test_refusals(self, raster, values, options, words):
        with pytest.raises(InputError, match=words):
            read_elevation(raster(values, **options))

    def test_size_is_checked_before_and_after_reprojection(self, raster, monkeypatch):
        monkeypatch.setattr(elevation, "MOST_CELLS", 1600)
        with pytest.raises(InputError, match="has 40 x 80"):
            read_elevation(raster(np.vstack([FLAT, FLAT])))
        with pytest.raises(InputError, match="would have"):
            read_elevation(raster(FLAT, METRES * Affine.rotation(45)))

    def test_unreadable_files(self, raster, text, tmp_path):
        cut = raster(RAMP)
        cut.write_bytes(cut.read_bytes()[:3000])
        for path in (cut, text("a.tif", "words"), text("b.tif", ""), tmp_path / "none.tif", tmp_path):
            with pytest.raises(InputError):
                read_elevation(path)

    def test_a_local_vrt_is_read(self, raster, text):
        assert (read_elevation(text("a.vrt", vrt(raster(RAMP).name))).grid.values == RAMP).all()

    def test_no_address_is_opened(self, raster, text):
        with socket.create_server(("127.0.0.1", 0)) as server:
            server.setblocking(False)
            url = f"http://127.0.0.1:{server.getsockname()[1]}/a.tif"
            for source in (url, f"/vsicurl/{url}", text("inner.vrt", vrt(url)).name):
                with pytest.raises(InputError, match="only files on the disk"):
                    read_elevation(text("a.vrt", vrt(source)))
            with pytest.raises(InputError, match="not a known coordinate system"):
                read_elevation(raster(FLAT), crs=url)
            with pytest.raises(BlockingIOError):
                server.accept()

    def test_rasterio_is_optional(self, raster, monkeypatch):
        check = "import sys, siting.readers.maps; sys.exit('rasterio' in sys.modules)"
        subprocess.run([sys.executable, "-c", check], check=True)
        path = raster(FLAT)
        monkeypatch.setitem(sys.modules, "rasterio", None)
        with pytest.raises(InputError, match=r'pip install "\.\[terrain\]"'):
            read_elevation(path)

    @pytest.mark.parametrize(("name", "moved"), [("mackay.tif", False), ("jacksboro_wgs84.tif", True)])
    def test_real_files(self, field, name, moved):
        found = read_elevation(field / "terrain" / name)
        assert ("maps.reprojected" in keys(found.notes)) == moved
        assert not found.warnings


class TestRoughnessRasters:
    def test_lengths_keep_their_cells_and_zero_is_water(self, raster, like):
        found = read_roughness(raster(np.where(RAMP < 1600, 0, 0.03)), like)
        assert (found.grid.west_m, found.grid.north_m, found.grid.cell_m) == (WEST, NORTH, 100)
        assert (found.grid.values == np.where(RAMP < 1600, 0.0002, 0.03).astype(np.float32)).all()
        assert not found.warnings

    def test_coarsening_takes_the_geometric_mean(self, raster, like, monkeypatch):
        monkeypatch.setattr(roughness.lengths, "_MOST_CELLS", 400)
        assert read_roughness(raster(np.tile([0.01, 1], (40, 20))), like).grid.values == pytest.approx(0.1)

    @pytest.mark.parametrize("most_read", [10**7, 10**4])
    def test_worldcover_in_degrees(self, raster, like, monkeypatch, most_read):
        monkeypatch.setattr(roughness, "_MOST_CELLS_READ", most_read)
        codes = np.full((1000, 1000), 10, dtype=np.uint8)
        codes[:, :520] = 80  # The shore is at 45.02 degrees, 1,840 m into the map.
        path = raster(codes, Affine(0.001, 0, 44.5, 0, -0.001, 34.8), "EPSG:4326")
        found = read_roughness(path, like, classes="worldcover")
        assert at(found.grid, [-15_000, 800, 2900], [0, 0, 0]) == pytest.approx([0.0002, 0.0002, 0.4])
        assert "maps.worldcover" in keys(found.notes)

    def test_a_table_may_name_the_no_data_value(self, raster, like):
        path = raster((RAMP >= 1600).astype(np.uint8), nodata=0)
        found = read_roughness(path, like, classes={0: 0, 1: 0.1})
        assert at(found.grid, [500, 3500], [500, 500]) == pytest.approx([0.0002, 0.1])

    @pytest.mark.parametrize(
        ("values", "classes", "words"),
        [
            (np.tile([1.0, 2], (40, 20)), None, "terrain.roughness_classes"),
            (np.tile([1.0, 2, 7, 9], (40, 10)), {1: 0.1, 2: 0.4}, "7, 9"),
            (FLAT + 0.5, None, "in metres"),
            (FLAT, "worldcovr", "Did you mean"),
            (np.full((20, 40), 0.1), None, "50 %"),
        ],
    )
    def test_refusals(self, raster, like, values, classes, words):
        with pytest.raises(InputError, match=words):
            read_roughness(raster(values), like, classes=classes)

    def test_cover(self, raster, like):
        short = read_roughness(raster(np.full((38, 40), 0.1)), like)
        assert keys(short.warnings) == ["maps.uncovered"]
        assert short.grid.values == pytest.approx(0.1)
        for cells in (100, 1000):
            with pytest.raises(InputError, match="100 %"):
                read_roughness(raster(FLAT / 1e4, METRES * Affine.translation(cells, 0)), like)


class TestWaspMap:
    # Kilometres from the map's south-west corner, and a contour that spans the map.
    HEAD = f"Lake\n0 0 {WEST} {NORTH - 4000}\n1 0 {WEST + 1000} {NORTH - 4000}\n1 0\n20 2\n0 0 4 4\n"

    @pytest.mark.parametrize(
        "lines",
        [
            "0 0.1 5\n1 1 3 1 3 2\n1 2 1 1\n",
            "0.1 0 15 5\n1 1 1 2 3 2 3 1 1 1\n",
            "0 0.1 3\n1 1 3 1 3 2\n0.1 0 3\n1 1 1 2 3 2\n",
        ],
    )
    def test_a_lake_has_its_place_and_area(self, text, like, lines):
        found = read_roughness(text("a.map", self.HEAD + lines), like)
        assert at(found.grid, [2000, 2000, 100], [2500, 1500, 100]) == pytest.approx([0.0002, 0.1, 0.1])
        assert (found.grid.values < 0.01).sum() * found.grid.cell_m**2 == pytest.approx(2e6)
        assert not found.warnings

    def test_an_open_coast_under_a_turned_header(self, text, like):
        head = f"Coast\n0 0 {WEST} {NORTH}\n1 0 {WEST} {NORTH - 1000}\n1 0\n20 2\n0 0 4 4\n"
        found = read_roughness(text("a.map", head + "0.4 0 2\n0 1 4 1\n"), like)
        assert at(found.grid, [-9000, 900, 1100], [2000] * 3) == pytest.approx([0.0002, 0.0002, 0.4])

    def test_lines_that_disagree(self, text, like):
        path = text("a.map", self.HEAD + "0 0.1 2\n1 0 1 4\n0.4 0.03 2\n3 0 3 4\n")
        assert keys(read_roughness(path, like).warnings) == ["maps.lines_disagree"]

    @pytest.mark.parametrize(
        ("content", "words"),
        [
            (HEAD, "no roughness lines"),
            (HEAD + "0 0.1 3\n1 1 2 2\n", "line 7: the line does not have the 3 points"),
            (HEAD + "0 0.1 2\n1 1 2 x\n", "line 8"),
            (HEAD + "0 30 2\n1 1 2 2\n", "in metres"),
            ("Far\n0 0 0 0\n1 0 1 0\n1 0\n0 0.1 2\n1 1 2 2\n", "100 %"),
            ("", "should begin"),
        ],
    )
    def test_refusals(self, text, like, content, words):
        with pytest.raises(InputError, match=words):
            read_roughness(text("a.map", content), like)


def box(west, south, east, north):
    return [[west, south], [east, south], [east, north], [west, north], [west, south]]


class TestExclusions:
    def test_touched_cells_of_a_polygon_with_a_hole(self, text, like):
        rings = [box(WEST + a, NORTH - b, WEST + b, NORTH - a) for a, b in ((590, 2010), (990, 1610))]
        crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32638"}}
        path = text("a.json", {"type": "MultiPolygon", "coordinates": [rings], "crs": crs})
        expected = np.zeros((20, 20), dtype=bool)
        expected[2:11, 2:11] = True
        expected[5:8, 5:8] = False
        assert (read_exclusions(path, like, Grid(FLAT[:20, :20], WEST, NORTH, 200)) == expected).all()

    def test_a_long_edge_follows_its_parallel(self, text, like):
        path = text("a.json", {"type": "Polygon", "coordinates": [box(-170, -80, 170, 34.32)]})
        x_m, y_m = like.grid.centres()
        _, latitude = like.to_degrees(*np.meshgrid(x_m, y_m - 50))
        assert (read_exclusions(path, like, like.grid) == (latitude < 34.32)).all()

    def test_points_and_lines(self, text, like):
        x_m, y_m = WEST + np.array([50, 250, 650]), NORTH - np.array([50, 550, 550])
        point, *line = np.column_stack(like.to_degrees(x_m, y_m)).tolist()
        shapes = [{"type": "Point", "coordinates": [*point, 9]}, {"type": "LineString", "coordinates": line}]
        features = [{"type": "Feature", "geometry": shape} for shape in (*shapes, None)]
        path = text("a.json", {"type": "FeatureCollection", "features": features})
        cells = np.argwhere(read_exclusions(path, like, like.grid)).tolist()
        assert cells == [[0, 0], *([5, column] for column in range(2, 7))]

    @pytest.mark.parametrize(
        ("content", "words"),
        [
            ("{", "not valid JSON"),
            ([], "not a GeoJSON"),
            ({"type": "FeatureCollection", "features": []}, "no areas"),
            ({"type": "Polygon", "coordinates": [[1, 2]]}, "do not make a Polygon"),
            ({"type": "Point", "coordinates": [WEST, NORTH]}, "in degrees"),
            ({"type": "Point", "coordinates": [34.32, 45.02]}, "swapped"),
            ({"type": "Point", "coordinates": [10, 10]}, "around longitude 45.02"),
        ],
    )
    def test_refusals(self, text, like, content, words):
        with pytest.raises(InputError, match=words):
            read_exclusions(text("a.json", content), like, like.grid)
