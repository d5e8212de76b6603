"""What columns and header lines are called, in English, Japanese, German and Dutch."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from .units import recognise

_WORDS = re.compile(r"[a-z0-9]+|[^\W_a-z0-9]+|%")
_BRACKETS = re.compile(r"[(\[{【〔<]([^)\]}】〕>]*)[)\]}】〕>]?")
_FOLD = str.maketrans({"ä": "a", "ö": "o", "ü": "u", "ë": "e", "é": "e", "ï": "i", "ø": "o"})

_ID = (
    "cptid id cpt cptname cptno cptnr cptnumber cptu sounding soundingid soundingname soundingno soundingnumber "
    "name testid test testname testno testnumber locationid locaid location holeid hole holeno borehole boreholeid "
    "pointid point pointname broid 地点 地点名 地点番号 調査地点 調査地点名 孔番 孔番号 孔名 "
    "試験番号 試験名 測点 測点名 "
    "調査番号 ボーリング番号 ボーリング名 sondierung sondierungsnummer sondierungnr bezeichnung aufschluss bohrung "
    "versuch sondering sondeernummer sonderingnummer sonderingsnummer boring naam"
)
_DEPTH = (
    "correcteddepth depth dpth z d depthbgl depthbelowground depthbelowgroundlevel depthbelowsurface depthbgs "
    "depthbelowseabed testdepth penetrationdepth penetrationlength penetration scptdpth stcndpth 深度 深さ 貫入深度 "
    "貫入深さ 測定深度 貫入長 深度gl tiefe teufe sondiertiefe tiefeugok gecorrigeerdediepte diepte "
    "sondeerdiepte sondeerlengte "
    "sondeertrajectlengte"
)
_PLACE = {
    "x": "x easting east eastings xcoord xcoordinate utmx utme utmeasting nationaleast locanate nztme nztmx "
    "rechtswert ostwert xcoordinaat rdx xrd 東距 x座標",
    "y": "y northing north northings ycoord ycoordinate utmy utmn utmnorthing nationalnorth locanatn nztmn nztmy "
    "hochwert nordwert ycoordinaat rdy yrd 北距 y座標",
}
_FACTS = {
    **_PLACE,
    "lon": "longitude lon long lng 経度 東経 langengrad lengtegraad",
    "lat": "latitude lat 緯度 北緯 breitengrad breedtegraad",
    "crs": "crs epsg epsgcode srs srid coordinatesystem 座標系 koordinatensystem coordinatenstelsel",
    "ground": "groundlevel groundelevation surfaceelevation surfacelevel nationalelevation 地盤高 孔口標高 地盤標高 "
    "gelandehohe gelaendehoehe gok ansatzhohe maaiveld maaiveldhoogte",
    "gwt": "gwt gwl waterdepth watertable watertabledepth waterlevel groundwater groundwaterdepth groundwaterlevel "
    "groundwatertable groundwatertabledepth depthtowater depthtogroundwater depthtowatertable assumedgwl gwd "
    "地下水位 水位 孔内水位 地下水深度 地下水面 grundwasser grundwasserstand grundwasserspiegel "
    "grundwassertiefe wasserstand "
    "grondwaterstand grondwaterniveau grondwater gws waterstand",
    "water_level": "waterelevation groundwaterelevation watertableelevation 水位標高 地下水位標高",
    "predrill": "predrill predrilled predrilling predrilldepth predrilleddepth predrillingdepth prebore preexcavation "
    "preexcavateddepth 先行掘削 先行掘削深度 先行掘削深さ プレボーリング プレボーリング深度 vorbohrung "
    "vorbohrtiefe vorschachtung "
    "voorboring voorboordiepte voorgeboord voorgeboordediepte voorgegravendiepte",
    "area_ratio": "arearatio aratio conearearatio netarearatio netconearearatio conesurfacequotient 面積比 有効面積比 "
    "有効断面積比 flachenverhaltnis flaechenverhaeltnis oppervlaktequotient nettooppervlaktequotient",
}
_TOP = (
    "top from depthfrom fromdepth topdepth depthtop upper ztop samptop geoltop 上端 上端深度 深度上端 "
    "上限深度 開始深度 上面深度 "
)
_TOP += "von tiefevon oberkante van dieptevan boven bovenkant"
_BOTTOM = "bottom to base depthto todepth bottomdepth depthbottom basedepth depthbase lower bot zbottom sampbase "
_BOTTOM += (
    "geolbase 下端 下端深度 深度下端 下限深度 終了深度 下面深度 bis tiefebis unterkante tot dieptetot onder onderkant"
)


_ON_DATUM = re.compile(r"(?<![a-z])(m?(nap|taw|nhn|a?od|asl|a?msl|rl)|nn|el|elev|t\.?p)(?![a-z])|標高")


def is_level(text: str) -> bool:
    """Tell whether a label or value names a height datum, so that it is a level and no depth."""
    return _ON_DATUM.search(unicodedata.normalize("NFKC", text).lower()) is not None


@dataclass(frozen=True)
class Name:
    """A recognised label."""

    quantity: str
    unit: str | None
    rank: int
    """Among labels of one quantity, the lowest is the most specific."""


class Vocabulary:
    """The labels of one kind of table."""

    def __init__(self, kind: str, names: Mapping[str, str], fillers: str = "") -> None:
        self.kind = kind
        self.quantities = tuple(names)
        self._names = {
            name: (quantity, rank) for quantity, listed in names.items() for rank, name in enumerate(listed.split())
        }
        self._fillers = set(fillers.split())
        self.recognise = lru_cache(maxsize=2048)(self._recognise)

    def _recognise(self, label: str) -> Name | None:
        """Return what a label such as ``Tip resistance qc (MN/m²)``, ``fs_kpa`` or ``深度[m]`` means."""
        if len(label) > 120:
            return None
        text = unicodedata.normalize("NFKC", label).casefold().translate(_FOLD)
        inner = [part for part in _BRACKETS.findall(text) if part.strip()]
        unit = next(filter(None, map(recognise, inner)), None)
        words = _WORDS.findall(_BRACKETS.sub(" ", text))
        symbols = [word for part in inner for word in _WORDS.findall(part) if re.fullmatch(r"q[ct]|u[123]", word)]
        for cut in range(len(words), 0, -1):  # the longest name whose remainder is a unit
            rest = " ".join(words[cut:])
            trailing = recognise(rest) if rest else None
            found = self._look_up(words[:cut] + symbols) if trailing or not rest else None
            if found:
                return Name(found[0], unit or trailing, found[1])
        whole = "".join(words)
        for size in (4, 3, 2):  # written together, as in qcMPa
            trailing = recognise(whole[-size:])
            if trailing and whole[:-size] in self._names and len(whole) > size + 1:
                return Name(self._names[whole[:-size]][0], trailing, self._names[whole[:-size]][1])
        return None

    def _look_up(self, words: list[str]) -> tuple[str, int] | None:
        """Match the whole, or a name beside its symbol, as in ``cone resistance qt``."""
        for kept in (words, [word for word in words if word not in self._fillers]):
            if "".join(kept) in self._names:
                return self._names["".join(kept)]
            for cut in range(1, len(kept)):
                left, right = self._names.get("".join(kept[:cut])), self._names.get("".join(kept[cut:]))
                if left and right and (left[0] == right[0] or {left[0], right[0]} == {"qc", "qt"}):
                    return right if right[0] == "qt" else left
        return None


READINGS = Vocabulary(
    "readings",
    {
        "id": _ID,
        "depth": _DEPTH,
        "qc": "qc tipresistance coneresistance conetipresistance tip cone conebearing tipstress conetip "
        "pointresistance endresistance scptres stcnres 先端抵抗 コーン先端抵抗 貫入抵抗 コーン貫入抵抗 "
        "先端抵抗値 コーン抵抗 先端 "
        "spitzendruck spitzenwiderstand conusweerstand puntdruk puntweerstand conus",
        "qt": "qt correctedtipresistance correctedconeresistance correctedconetipresistance totalconeresistance "
        "correctedtip correctedqc coneresistancecorrected tipresistancecorrected scptqt "
        "補正先端抵抗 補正コーン貫入抵抗 "
        "補正貫入抵抗 korrigierterspitzendruck korrigierterspitzenwiderstand gecorrigeerdeconusweerstand",
        "fs": "fs sleevefriction sleeve sleeveresistance sleevestress localfriction friction frictionresistance "
        "frictionsleeve sidefriction skinfriction unitsleevefriction scptfres stcnfres 周面摩擦 "
        "周面摩擦抵抗 周面摩擦力 "
        "周面摩擦応力 周面抵抗 摩擦抵抗 スリーブ摩擦 摩擦 mantelreibung lokalemantelreibung "
        "reibung plaatselijkewrijving "
        "lokalewrijving wrijving wrijvingsweerstand kleef mantelwrijving",
        "u2": "u2 u porepressure porewaterpressure shoulderporepressure dynamicporepressure "
        "waterpressure pwp pwp2 pore "
        "ud scptpwp2 stcnpwp2 間隙水圧 間げき水圧 水圧 porenwasserdruck porendruck waterspanning waterdruk poriendruk",
        **_FACTS,
    },
    "measured uncorrected raw gemessen gemeten 測定",
)
FACTS = Vocabulary(
    "header",
    {
        "id": _ID.replace(" name ", " ").replace(" location ", " ").replace(" test ", " ")
        + " name location test filename",
        **_FACTS,
        "ground": _FACTS["ground"] + " elevation elev gl rl 標高 hohe hoehe hoogte",
        "zone": "utmgridzone utmzone zone",
        "datum": "datum horizontaldatum",
        "void": "void voidvalue nodata nodatavalue missingvalue nullvalue 欠測値",
    },
    "assumed estimated measured below ground surface bgl bgs gl at testing coordinate coord of u gok mv nap tp",
)
SAMPLES = Vocabulary(
    "samples",
    {
        "id": _ID.replace(" id ", " ").replace(" name ", " ") + " id name",
        "top": _TOP,
        "bottom": _BOTTOM,
        "depth": _DEPTH + " sampledepth specdpth 採取深度 試料深度",
        "fc": "fc fines finescontent finecontent percentfines finesfraction gragfine passing200 細粒分含有率 細粒分 "
        "細粒分含有量 feinanteil feinkornanteil feinkorngehalt fijnefractie fijngehalte fijnedelen",
        "d50": "d50 meangrainsize mediangrainsize mediandiameter 平均粒径 50%粒径 "
        "mittlerekorngrosse mediaan zandmediaan",
        "ip": "ip pi plasticityindex plasticity llplpi 塑性指数 plastizitatszahl plastizitaetszahl plasticiteitsindex",
        "e": "e e0 voidratio 間隙比 間げき比 porenzahl poriengetal",
        "emax": "emax maximumvoidratio maxvoidratio 最大間隙比 maximaleporenzahl",
        "emin": "emin minimumvoidratio minvoidratio 最小間隙比 minimaleporenzahl",
        "sand": "sand sandcontent sandfraction gragsand 砂分 砂分含有率 砂 sandanteil zand zandgehalte",
        "silt": "silt siltcontent siltfraction gragsilt シルト分 シルト分含有率 シルト schluff "
        "schluffanteil siltgehalte leem",
        "clay": "clay claycontent clayfraction gragclay 粘土分 粘土分含有率 粘土 ton tonanteil klei lutum lutumgehalte",
        **_PLACE,
    },
    "lab laboratory measured sample % percent pct",
)
STRATA = Vocabulary(
    "strata",
    {
        "id": _ID.replace(" name ", " ").replace(" naam", "").replace(" bezeichnung", ""),
        "top": _TOP,
        "bottom": _BOTTOM,
        "unit": "unit unitname geologicalunit geology stratum strata layer layername formation geolgeol soil soiltype "
        "name 地層 地層名 土層 土層名 層名 地層記号 土質 土質名 schicht einheit bodenart bezeichnung laag "
        "eenheid grondsoort naam",
    },
)
