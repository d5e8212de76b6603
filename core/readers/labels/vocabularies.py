"""What columns and header lines are called, spelt out whole. ``lexicon`` has the words of which other labels are made.

Names are in lower case, without spaces, punctuation or accents. Of two columns for one quantity, the name listed
first wins.
"""

from __future__ import annotations

import re

from .names import Vocabulary

_ID = (
    "cptid cpt cptname cptno cptnr cptnumber cptu sounding soundingid soundingname soundingno soundingnumber "
    "locationid locaid holeid hole holeno borehole boreholeid broid 地点 地点名 地点番号 調査地点 調査地点名 孔番 "
    "孔番号 孔名 ボーリング番号 ボーリング名 sondierung sondierungsnummer sondierungnr aufschluss bohrung sondering "
    "sondeernummer sonderingnummer sonderingsnummer boring testid testname testno testnumber 試験番号 試験名 "
    "調査番号 versuch test pointid pointname point 測点 測点名 id location"
)
_NAME = " name naam bezeichnung"
_DEPTH = (
    "correcteddepth depth dpth depthbgl depthbelowground depthbelowgroundlevel depthbelowsurface depthbgs "
    "depthbelowseabed testdepth penetrationdepth penetrationlength penetration scptdpth stcndpth 深度 深さ 貫入深度 "
    "貫入深さ 測定深度 貫入長 深度gl tiefe teufe sondiertiefe tiefeugok gecorrigeerdediepte diepte sondeerdiepte "
    "sondeerlengte sondeertrajectlengte depthbelowseafloor depthbelowmudline tiefeuntergok dieptetovmaaiveld "
    "dieptetovmv dieptetovnap lengte length z d h"
)
_INTERVAL = {
    "top": (
        "top from depthfrom fromdepth topdepth depthtop upper ztop samptop geoltop 上端 上端深度 深度上端 上限深度 "
        "開始深度 上面深度 von tiefevon oberkante van dieptevan boven bovenkant startdepth topofsample"
    ),
    "bottom": (
        "bottom to base depthto todepth bottomdepth depthbottom basedepth depthbase lower bot zbottom sampbase "
        "geolbase 下端 下端深度 深度下端 下限深度 終了深度 下面深度 bis tiefebis unterkante tot dieptetot onder "
        "onderkant enddepth bottomofsample baseofsample"
    ),
}
_PLACE = {
    "x": (
        "x easting east eastings xcoord xcoordinate utmx utme utmeasting nationaleast locanate nztme nztmx "
        "rechtswert ostwert xcoordinaat rdx xrd 東距 x座標"
    ),
    "y": (
        "y northing north northings ycoord ycoordinate utmy utmn utmnorthing nationalnorth locanatn nztmn nztmy "
        "hochwert nordwert ycoordinaat rdy yrd 北距 y座標"
    ),
}
_FACTS = {
    **_PLACE,
    "lon": "longitude lon long lng 経度 東経 langengrad lengtegraad",
    "lat": "latitude lat 緯度 北緯 breitengrad breedtegraad",
    "crs": (
        "crs epsg epsgcode srs srid coordinatesystem 座標系 koordinatensystem coordinatenstelsel "
        "projection mapprojection coordinatereferencesystem spatialreference gridsystem gridprojection 坐标系 좌표계"
    ),
    "ground": (
        "groundlevel groundelevation surfaceelevation surfacelevel nationalelevation 地盤高 孔口標高 地盤標高 "
        "gelandehohe gelaendehoehe gok ansatzhohe maaiveld maaiveldhoogte pianocampagna"
    ),
    "gwt": (
        "gwt gwl waterdepth watertable watertabledepth waterlevel groundwater groundwaterdepth groundwaterlevel "
        "groundwatertable groundwatertabledepth depthtowater depthtogroundwater depthtowatertable assumedgwl gwd "
        "地下水位 水位 孔内水位 地下水深度 地下水面 grundwasser grundwasserstand grundwasserspiegel "
        "grundwassertiefe wasserstand grondwaterstand grondwaterniveau grondwater gws waterstand gw mukaairtanah "
        "mat yeraltisuseviyesi"
    ),
    "water_level": "waterelevation groundwaterelevation watertableelevation 水位標高 地下水位標高",
    "predrill": (
        "predrill predrilled predrilling predrilldepth predrilleddepth predrillingdepth prebore preexcavation "
        "preexcavateddepth 先行掘削 先行掘削深度 先行掘削深さ プレボーリング プレボーリング深度 vorbohrung "
        "vorbohrtiefe vorschachtung voorboring voorboordiepte voorgeboord voorgeboordediepte voorgegravendiepte "
        "predrilledto"
    ),
    "area_ratio": (
        "arearatio aratio conearearatio netarearatio netconearearatio conesurfacequotient 面積比 有効面積比 "
        "有効断面積比 flachenverhaltnis flaechenverhaeltnis oppervlaktequotient nettooppervlaktequotient "
        "alphafactor conearearatioa arearatioa afactor"
    ),
}
_LABORATORY = {
    "fc": (
        "fc fines finescontent finecontent percentfines finesfraction gragfine passing200 細粒分含有率 細粒分 "
        "細粒分含有量 feinanteil feinkornanteil feinkorngehalt fijnefractie fijngehalte fijnedelen passingno200"
    ),
    "d50": "d50 meangrainsize mediangrainsize mediandiameter 平均粒径 50%粒径 mittlerekorngrosse mediaan zandmediaan",
    "ip": "ip pi plasticityindex plasticity llplpi 塑性指数 plastizitatszahl plastizitaetszahl plasticiteitsindex",
}
_BORING = "bh bhid bhno boringid boringno boringname boreholeno boreholename boringnumber ボーリング ボーリングno"

READINGS = Vocabulary(
    "readings",
    {
        "id": _ID.removesuffix(" location") + _NAME + " location",
        "depth": _DEPTH,
        "qc": (
            "qc tipresistance coneresistance conetipresistance tip cone conebearing tipstress conetip "
            "pointresistance endresistance scptres stcnres 先端抵抗 コーン先端抵抗 貫入抵抗 コーン貫入抵抗 "
            "先端抵抗値 コーン抵抗 先端 spitzendruck spitzenwiderstand conusweerstand puntdruk puntweerstand conus "
            "貫入先端抵抗 tippressure"
        ),
        "qt": (
            "qt correctedtipresistance correctedconeresistance correctedconetipresistance totalconeresistance "
            "correctedtip correctedqc coneresistancecorrected tipresistancecorrected scptqt 補正先端抵抗 "
            "補正コーン貫入抵抗 補正貫入抵抗 korrigierterspitzendruck korrigierterspitzenwiderstand "
            "gecorrigeerdeconusweerstand"
        ),
        "fs": (
            "fs sleevefriction sleeve sleeveresistance sleevestress localfriction friction frictionresistance "
            "frictionsleeve sidefriction skinfriction unitsleevefriction scptfres stcnfres 周面摩擦 周面摩擦抵抗 "
            "周面摩擦力 周面摩擦応力 周面抵抗 摩擦抵抗 スリーブ摩擦 摩擦 mantelreibung lokalemantelreibung reibung "
            "plaatselijkewrijving lokalewrijving wrijving wrijvingsweerstand kleef mantelwrijving 側面摩擦 "
            "localsidefriction"
        ),
        "u2": (
            "u2 u porepressure porewaterpressure shoulderporepressure dynamicporepressure waterpressure pwp pwp2 "
            "pore ud scptpwp2 stcnpwp2 間隙水圧 間げき水圧 水圧 porenwasserdruck porendruck waterspanning waterdruk "
            "poriendruk porepressure2 porepressurebehindcone pw"
        ),
        "rf": "rf frictionratio wrijvingsgetal reibungsverhaltnis 摩擦比 摩阻比 마찰비",
        **_FACTS,
        "level": "elevation elev rl level 標高 hohe hoehe hoogte",
    },
    "measured uncorrected unc raw gemessen gemeten 測定",
)
BOREHOLES = Vocabulary(
    "readings",
    {
        "id": f"{_BORING} " + re.sub(r" (test\w*|試験\w+|versuch)", "", _ID) + _NAME,
        "depth": (
            "testdepth sptdepth depth dpth depthbgl depthbelowground depthbelowgroundlevel depthbgs sampledepth "
            "試験深度 測定深度 深度 深さ 深度gl 計算深度 中心深度 "
            "tiefe diepte z startdepth topdepth depthtop depthfrom 開始深度"
        ),
        "n": (
            "nvalue sptn sptnvalue nspt spt fieldn nfield nm nmeas isptnval n値 実測n値 標準貫入試験n値 標準貫入試験 "
            "blowsft blowsperfoot bpf n30 n"
        ),
        "blows": "blowcount blowcounts sptblowcount totalblows sptblows numberofblows blows 合計打撃回数 打撃回数",
        "penetration": "totalpenetration penetration pen 合計貫入量 貫入量 貫入長",
        "soil": (
            "soil soilname soiltype soildescription description lithology material soilclass uscs uscssymbol "
            "classification 土質名 土質 土質区分 土質名称 土質分類 地質名 土層名"
        ),
        **_LABORATORY,
        "unit_weight": (
            "unitweight totalunitweight bulkunitweight gamma γ γt gammat bulkdensity 単位体積重量 湿潤単位体積重量 "
            "単位重量 湿潤密度"
        ),
        "energy": "energyratio er erm energy hammerenergy hammerefficiency hammerenergyratio etr エネルギー比 打撃効率",
        "diameter": "holediameter boreholediameter diameter 孔径",
        **{key: names for key, names in _FACTS.items() if key not in ("predrill", "area_ratio")},
    },
    "measured uncorrected raw field lab laboratory % percent pct 測定",
)
FACTS = Vocabulary(
    "header",
    {
        "id": _ID + _NAME + f" filename {_BORING}",
        **_FACTS,
        "x": _PLACE["x"] + " e",
        "y": _PLACE["y"] + " n",
        "ground": _FACTS["ground"] + " elevation elev gl rl z 標高 hohe hoehe hoogte",
        "zone": "utmgridzone utmzone zone",
        "datum": "datum horizontaldatum geodeticdatum mapdatum",
        "void": "void voidvalue nodata nodatavalue missingvalue nullvalue 欠測値",
    },
    "assumed estimated measured below ground surface bgl bgs gl at testing coordinate coord of u gok mv nap tp",
)
SAMPLES = Vocabulary(
    "samples",
    {
        "id": _ID + _NAME,
        **_INTERVAL,
        "depth": _DEPTH.replace(" lengte length", "").removesuffix(" h") + " sampledepth specdpth 採取深度 試料深度",
        **_LABORATORY,
        "e": "e e0 voidratio 間隙比 間げき比 porenzahl poriengetal",
        "emax": "emax maximumvoidratio maxvoidratio 最大間隙比 maximaleporenzahl",
        "emin": "emin minimumvoidratio minvoidratio 最小間隙比 minimaleporenzahl",
        "sand": "sand sandcontent sandfraction gragsand 砂分 砂分含有率 砂 sandanteil zand zandgehalte",
        "silt": (
            "silt siltcontent siltfraction gragsilt シルト分 シルト分含有率 シルト schluff schluffanteil "
            "siltgehalte leem"
        ),
        "clay": (
            "clay claycontent clayfraction gragclay 粘土分 粘土分含有率 粘土 ton tonanteil klei lutum lutumgehalte"
        ),
        **_PLACE,
    },
    "lab laboratory measured sample % percent pct",
)
STRATA = Vocabulary(
    "strata",
    {
        "id": _ID,
        **_INTERVAL,
        "unit": (
            "unit unitname geologicalunit geology stratum strata layer layername formation geolgeol soil soiltype "
            "地層 地層名 土層 土層名 層名 地層記号 土質 土質名 schicht einheit bodenart laag eenheid grondsoort"
        )
        + _NAME,
    },
)
LOCATIONS = Vocabulary(
    "locations",
    {
        "id": _ID + _NAME + " file filename",
        **{key: _FACTS[key] for key in ("lon", "lat", "crs", "gwt", "water_level")},
        "x": _PLACE["x"] + " e",
        "y": _PLACE["y"] + " n",
        "ground": _FACTS["ground"] + " elevation elev gl rl level z 標高 hohe hoehe hoogte",
    },
    "assumed estimated measured below ground surface bgl bgs at testing coordinate coord of nap tp",
)
