"""What a table states in its title rows: the id, the position, the level and the water."""

import pytest
from pytest import approx

from support import as_csv, scaled

CLEAN = as_csv()


@pytest.mark.parametrize(
    ("line", "fact", "value"),
    [
        ("Water table at time of test (m),1.2", "gwt", 1.2),
        ("Depth to GWT,4 ft", "gwt", 1.2192),
        ("Phreatic level [m bgl],1.2", "gwt", 1.2),
        ("Static water level:,1.2", "gwt", 1.2),
        ("Livello di falda,1.2", "gwt", 1.2),
        ("지하수위,1.2", "gwt", 1.2),
        ("Ground surface elevation (m),3.5", "elevation", 3.5),
        ("Surface RL,3.5", "elevation", 3.5),
        ("Elevation (m NAVD88),3.5", "elevation", 3.5),
        ("Z coordinate,3.5", "elevation", 3.5),
        ("Ground level (mOD),3.5", "elevation", 3.5),
        ("Hand auger depth,0.5", "predrill", 0.5),
        ("Pre-drill,0 - 0.5 m", "predrill", 0.5),
        ("Predrilled,to 0.5 m", "predrill", 0.5),
        ("Net area ratio of the cone (a),0.75", "area_ratio", 0.75),
        ("Cone alpha factor,0.75", "area_ratio", 0.75),
        ("Sleeve area ratio,0.75", "area_ratio", None),
        ("Unit weight of water,9.81", "gwt", None),
        ("Water level time,12:30", "gwt", None),
        ("Predrill diameter (mm),100", "predrill", None),
    ],
)
def test_facts_by_their_words(read, line, fact, value):
    sounding = read(as_csv(title=[line]))
    assert getattr(sounding, fact) == approx(value)
    assert not sounding.warnings


@pytest.mark.parametrize(
    ("lines", "position"),
    [
        (["GPS Easting (m),500000", "GPS Northing (m),5816650", "Projection,ETRS89 / UTM zone 31N"], (500000, "25831")),
        (["NZTM E,1570200", "NZTM N,5180300"], (1570200, "2193")),
        (["X coord,155000", "Y coord,463000", "Coordinate system,RD New"], (155000, "28992")),
        (["Easting / Long,-122.3", "Northing / Lat,37.7"], (-122.3, "4326")),
        (["Easting,500000", "Northing,5816650", "Lat,52.5", "Lon,3"], (3, "4326")),
        (["Easting,500000", "Northing,5816650", "Datum,WGS84"], (500000, None)),
    ],
)
def test_positions(read, lines, position):
    found = read(as_csv(title=lines)).position
    assert (found.x, found.crs and found.crs[5:]) == position


@pytest.mark.parametrize(
    ("title", "gwt"),
    [
        (["Water depth (ft),10"], 3.048),
        (["GWL: 1,5 m"], 1.5),
        (["Water table,m,2.5"], 2.5),
        (["Water depth,0"], None),
        (["Water depth 2.5 m"], 2.5),
        (["Ground level (m):,33.2", "Groundwater level (m):,31.2"], 2),
        (["Ground level (m):,33.2", "Water depth (m):,18"], 18),
        (['Ansatzhöhe:,"102,5 m NHN"', 'Grundwasser:,"100,2 mNN"'], 2.3),
        (["Ground level:,3.2 m AHD", "Water level:,3.2 m AHD"], 0),
        (["地下水位,GL-,1.5,m"], 1.5),
        (["Water level:,12/03/2021,1.5"], 1.5),
        (["Water depth:,5'"], 1.524),
        (["Water depth,"], None),
        (["Elevation,4", "Water level,1.0,m NAP"], 3),
        (["Water level (m AOD),1.0"], None),
        (["Water depth,-9999"], None),
    ],
)
def test_water_depth_in_the_title(read, title, gwt):
    assert read(as_csv(title=title)).gwt == approx(gwt)


@pytest.mark.parametrize(
    "text",
    [
        "Project name: Elm Street\nSounding: C 7\nWater depth: 1.5 m\nX: 10 Y: 20\n" + CLEAN.replace(",", " "),
        "CPT ID,Date,Water depth,Easting,Northing\nC 7,2020-01-01,1.5,10,20\nDate,2020\n" + CLEAN,
        "Test,CPTU\nEasting,10\nNorthing,20\nSounding ID,C 7,Hole type,CPT,Water depth,1.5\n" + CLEAN,
        "depth,qc,fs,,CPT:,C 7\n1,5,40,,Water depth,1.5\n1.1,5,40,,x,10\n1.2,5,40,,y,20\n",
        as_csv(scaled(depth=100), ["CPT,C 7", "GWL,1.5", "x,10", "y,20"], "depth (cm),qc,fs,u2"),
    ],
)
def test_title_layouts(read, text):
    sounding = read(text)
    assert (sounding.id, sounding.gwt, sounding.position.x, sounding.position.y) == ("C 7", 1.5, 10, 20)


def test_the_sea_is_no_water_table(read):
    assert read(as_csv(title=["Water depth,25.3"], header="Depth below seabed (m),qc,fs,u2")).gwt == 0
    assert "sea's depth" in read(as_csv(title=["Water depth,25.3"])).warnings[0]


def test_hemisphere_in_the_label(read):
    assert read(as_csv(title=["Latitude,37.7", "Longitude (W),122.2"])).position.x == -122.2


def test_position_in_the_title(read):
    sounding = read(as_csv(title=["Easting:,100.5,Northing:,200", "CRS,EPSG:2193", "Pre-drill,0.4", "Area ratio,0.75"]))
    assert (sounding.position.x, sounding.position.y, sounding.position.crs) == (100.5, 200, "EPSG:2193")
    assert (sounding.predrill, sounding.area_ratio) == (0.4, 0.75)


@pytest.mark.parametrize("title", ["Water depth (0.1 m),15", "Water depth (kPa),15", "Water depth,15 kPa"])
def test_water_depth_in_no_known_unit(read, title):
    sounding = read(as_csv(title=[title]))
    assert sounding.gwt is None
    assert "gives no water depth" in sounding.warnings[0]
