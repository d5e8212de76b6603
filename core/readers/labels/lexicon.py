"""The words of labels, by what they mean, and the meanings that together make a label.

Words are in lower case and without accents. Each belongs to one meaning.
"""

from __future__ import annotations

MEANINGS = {
    "depth": (
        "depth depths dpth tiefe teufe diepte profondita prof profundidad profundidade profondeur derinlik derinligi "
        "kedalaman djup dybde глубина 深度 深さ 埋深 심도 깊이"
    ),
    "length": "length lengte lange laenge lunghezza longueur",
    "penetration": "penetration push pushed rod rods sondeer sondier",
    "corrected": (
        "corrected corr cor true vertical korrigiert korrigierte korrigierter gecorrigeerd gecorrigeerde corretta "
        "corregida corrigee duzeltilmis terkoreksi 補正 修正 校正 보정"
    ),
    "tip": (
        "tip cone conus konus punta puntuale pointe ponta cono uc koni konik ujung spitzen punt конус конуса "
        "конусом лобовое 先端 コーン 锥尖 錐尖 锥头 端阻 端阻力 선단 원추 콘"
    ),
    "resistance": (
        "resistance resistances resist res stress stresses bearing widerstand weerstand resistenza resistencia "
        "direnci direnc mukavemeti tahanan perlawanan hambatan сопротивление 抵抗 抵抗値 貫入 阻力 阻抗 저항 저항력 "
        "저항치 관입"
    ),
    "pressure": (
        "pressure pressures press pres druck druk spanning pressione pressioni presion pression pressao basinci "
        "basinc tekanan давление 圧 压 壓 压力 壓力 압 압력"
    ),
    "sleeve": (
        "sleeve friction fric frict side shaft skin lateral laterale mantel reibung wrijving kleef attrito "
        "manicotto friccion fuste rozamiento manguito frottement atrito surtunme surtunmesi cevre yan yanal gesek "
        "gesekan geser friksi lekat pelekat selimut муфта муфте трение трения боковое 周面 摩擦 摩擦力 侧壁 側壁 侧阻 "
        "侧阻力 侧 摩阻 摩阻力 袖管 주면 마찰 마찰력 슬리브"
    ),
    "pore": (
        "pore porewater pw pwp pp poren porien pori poro poros interstiziale interstiziali intersticial "
        "interstitielle neutra neutre bosluk поровое 間隙 孔隙 孔压 孔壓 간극"
    ),
    "shoulder": "shoulder behind dynamic 2",
    "qc": "qc",
    "qt": "qt",
    "fs": "fs",
    "u2": "u2 u",
    "rf": "rf",
    "other_filter": "u1 u3 pwp1 pwp3 face 1 3",
    "water": "water wasser agua acqua eau su suyu воды вод 水 수",
    "air": "air",
    "groundwater": (
        "groundwater gw gwt gwl gwd wt wl swl watertable phreatic piezometric grundwasser grondwater freatisch falda "
        "freatico freatica napa nappe yass yeralti угв грунтовых 地下水 地下水位 水位 지하수 지하수위"
    ),
    "hydrostatic": "hydrostatic static",
    "table": "table line spiegel",
    "level": "level lvl lev stand niveau peil livello nivel seviyesi seviye muka уровень",
    "elevation": (
        "elevation elev el rl altitude height hohe hoehe hoogte reduced quota cota elevacion altitud kot kotu "
        "elevasi hoyde hojd kote отметка 標高 标高 高程 표고"
    ),
    "ground": (
        "ground surface terrain collar grade gl gs gelande maaiveld terreno suelo campagna piano zemin tanah "
        "permukaan устья 地面 地表 孔口 地盤 지반"
    ),
    "seabed": "seabed seafloor mudline riverbed bsf bsb",
    "below": "below bgl bgs under unter onder from",
    "datum": (
        "above datum nap taw nhn nn od aod ahd asl msl amsl navd navd88 ngvd nzvd nzvd2016 tov tp slm msnm moh ngf"
    ),
    "predrill": (
        "predrill predrilled predrilling prehole prebore prebored preboring prepunch prepush preexcavation "
        "preexcavated predig preforo prescavo preperforacion 预钻 引孔 선굴착"
    ),
    "pre": "pre hand starter",
    "drill": "drill drilled drilling drillout bore bored auger augered dug dig excavated excavation punch pit",
    "area": "area areas flachen oppervlakte 面積 面积 면적",
    "ratio": "ratio factor quotient coefficient verhaltnis rapporto relacion razon orani rasio 比 비",
    "net": "net netto neta unequal",
    "alpha": "alpha α",
    "easting": "easting eastings rechtswert ostwert",
    "northing": "northing northings hochwert nordwert",
    "x": "x e east ost este est dogu timur 东",
    "y": "y n north norte nord kuzey utara 北",
    "z": "z",
    "lon": "longitude lon long lng longitud longitudine boylam bujur долгота 经度 經度 경도",
    "lat": "latitude lat latitud latitudine enlem lintang широта 纬度 위도",
    "coordinate": (
        "coordinate coordinates coord coords co ordinate position pos gps koordinate koordinat koordinati "
        "coordinaat coordinata coordenada coordenadas координата 坐标 좌표"
    ),
    "system": "utm nztm nztm2000 nzmg mga osgb bng itm rd wgs wgs84 etrs89 nad83 nad27 lambert grid national",
    "sounding": (
        "sounding cpt cptu scpt borehole hole prova sondaggio sondeo ensayo sondaj deney titik sondir точка "
        "скважина 孔 钻孔 静探 测点 勘探点 시추 시추공 공 시험"
    ),
    "number": "no nr num number id name code ref reference label numero nome nombre nomor nama 号 编号 號 編號 번호 번",
    "unit": "unit units uom einheit einheiten eenheid eenheden unita unidad unidades birim satuan 単位 单位 단위",
    "derived": (
        "normalised normalized norm excess δ delta effective eff total cumulative jumlah sum equilibrium u0 "
        "overburden sigma σ qn qnet qe bq modulus strength angle phi 超 過剰 과잉"
    ),
    "usual": "mean average avg typical usual mittlerer gemiddelde 平均",
    "extreme": "max maximum min minimum highest lowest",
    "other": (
        "accuracy error offset false zero baseline drift final end "
        "termination capacity range limit diameter size type serial date time speed rate weight density content "
        "temperature temp inclination incl inclin tilt slope neigung helling deviation magnetic velocity method "
        "calibration project job client operator rig"
    ),
    "filler": (
        "of the at to and in on for a is are all de del della di alla al la por da do du von der des van под по "
        "measured uncorrected unc raw assumed estimated approx observed recorded existing natural initial "
        "test testing value values nilai local lokal lokale locale unitario unitaria gemessen gemeten 測定 "
        "实测 稳定 안정"
    ),
}

RULES = (
    ("correcteddepth", "corrected depth", "below ground level z"),
    ("depth", "depth", "below ground seabed level sounding z"),
    ("length", "length", "penetration sounding"),
    ("length", "penetration", "depth sounding"),
    ("qt", "corrected tip|qc", "tip resistance pressure qt"),
    ("qt", "qt", "corrected tip resistance pressure ?"),
    ("qc", "tip resistance|pressure", "qc"),
    ("qc", "qc", "tip resistance pressure ?"),
    ("qc", "tip", ""),
    ("frictionratio", "sleeve ratio", "rf"),
    ("fs", "sleeve", "resistance pressure fs unit"),
    ("fs", "fs", "sleeve resistance pressure unit ?"),
    ("u2", "pore", "water air pressure u2 shoulder tip"),
    ("u2", "u2", "pore water air pressure shoulder ?"),
    ("waterelevation", "water|groundwater elevation", "ground table level datum usual"),
    ("waterdepth", "groundwater", "water depth table level below ground datum hydrostatic usual"),
    ("waterdepth", "water|hydrostatic depth|table|level", "below ground datum usual"),
    ("groundlevel", "ground|seabed level|elevation", "datum z sounding"),
    ("elev", "elevation", "level datum z sounding coordinate"),
    ("elev", "z coordinate|level", "datum"),
    ("elev", "z datum|system", ""),
    ("elev", "level datum", ""),
    ("predrill", "predrill", "depth drill pre below ground ?"),
    ("predrill", "pre drill|sounding", "depth below ground"),
    ("arearatio", "area ratio", "tip net alpha sounding ?"),
    ("arearatio", "alpha tip|ratio", "net"),
    ("arearatio", "net area", "tip alpha"),
    ("easting", "easting", "x lon coordinate system sounding ?"),
    ("easting", "x coordinate|system|lon", "sounding"),
    ("northing", "northing", "y lat coordinate system sounding ?"),
    ("northing", "y coordinate|system|lat", "sounding"),
    ("longitude", "lon", "coordinate system sounding"),
    ("latitude", "lat", "coordinate system sounding"),
    ("testid", "sounding number", ""),
)
"""A name of the vocabularies, the meanings that a label must have to stand for it, and those that it may have too.

``?`` lets words pass that have no meaning here. The first rule that fits is taken.
"""

HINTS = (
    ("u2", "pore|u2|other_filter", "ratio"),
    ("gwt", "water|groundwater|hydrostatic", "pressure pore unit"),
    ("predrill", "predrill|drill", ""),
    ("area_ratio", "alpha|area ratio|net|alpha", "sleeve"),
    ("position", "easting|northing|lon|lat|coordinate", ""),
    ("elevation", "elevation|level", ""),
)
"""What a label that was not used may hold, the meanings that suggest it, and those that speak against it."""
