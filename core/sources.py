"""The works behind the relations. docs/methods.md says which were read; the details of the others are as quoted."""

from __future__ import annotations

from typing import NamedTuple

_CGJ, _JGGE = "Canadian Geotechnical Journal", "Journal of Geotechnical and Geoenvironmental Engineering"


class Source(NamedTuple):
    """A work: with its title and place where those are known, else with its subject."""

    cited_as: str
    details: str
    is_read: bool = False


def _by_subject(cited_as: str, subject: str) -> Source:
    return Source(cited_as, f"[on {subject}]")


AIJ = _by_subject("AIJ (2019)", "foundation design: the recommendations of the Architectural Institute of Japan")
BALDI = _by_subject("Baldi", "the relative density of clean sand")
BOULANGER_IDRISS_2007 = _by_subject("Boulanger & Idriss (2007)", "the cyclic softening of clay")
BOULANGER_IDRISS = Source(
    "Boulanger & Idriss (2014)",
    "CPT and SPT based liquefaction triggering procedures. Report UCD/CGM-14/01, University of California, Davis",
)
BRAY_OLAYA = _by_subject("Bray & Olaya", "the relative density of silty sand")
CORRECTED_DENSITY = Source(
    "The corrected-density paper",
    "[on the accuracy of the corrected relative density; in Japanese, from a copy without title or authors]",
    True,
)
CUBRINOVSKI = _by_subject("Cubrinovski & Ishihara", "relative density from N")
GEYIN_MAURER = _by_subject("Geyin & Maurer (2020)", "the probability of manifestation at the surface")
IDRISS_BOULANGER = Source("Idriss & Boulanger (2008)", "Soil liquefaction during earthquakes. EERI Monograph MNO-12")
IWASAKI = Source(
    "Iwasaki et al. (1978)",
    "A practical method for assessing soil liquefaction potential based on case studies at various sites in Japan. "
    "2nd International Conference on Microzonation, San Francisco, 885–896",
)
JAMIOLKOWSKI = _by_subject("Jamiolkowski", "the relative density of clean sand")
JRA = _by_subject("JRA (2017)", "highway bridges: the specifications of the Japan Road Association")
KATO = Source("Kato et al.", "Kato, Takada & Susuda: CPT 結果から推定する細粒分含有率の評価精度について", True)
MAURER = _by_subject("Maurer (2019)", "the fines content in Canterbury")
MLIT = _by_subject("MLIT (2013)", "the ranking of residential land, by Japan's land ministry")
MOSS = Source(
    "Moss et al. (2006)",
    "CPT-based probabilistic and deterministic assessment of in situ seismic soil liquefaction potential. "
    f"{_JGGE} 132(8), 1032–1051",
)
PRADEL = _by_subject("Pradel (1998)", "the settlement of dry sand")
ROBERTSON_1990 = Source(
    "Robertson (1990)", f"Soil classification using the cone penetration test. {_CGJ} 27(1), 151–158"
)
ROBERTSON_2009 = Source("Robertson (2009)", "Performance based earthquake design using the CPT")
ROBERTSON_2012 = _by_subject("Robertson (2012)", "N from the cone")
ROBERTSON_CABAL = Source(
    "Robertson & Cabal (2010)",
    "Estimating soil unit weight from CPT. 2nd International Symposium on Cone Penetration Testing",
)
ROBERTSON_DENSITY = _by_subject("Robertson", "relative density from the clean-sand resistance")
ROBERTSON_SHAO = _by_subject("Robertson & Shao (2010)", "the settlement of dry sand from the cone")
ROBERTSON_WRIDE = Source(
    "Robertson & Wride (1998)",
    f"Evaluating cyclic liquefaction potential using the cone penetration test. {_CGJ} 35(3), 442–459",
)
SANEMATSU = _by_subject("Sanematsu & Suzuki (2005)", "the fines content from the cone")
SUZUKI = _by_subject("Suzuki", "N from the cone")
VAN_BALLEGOOY = _by_subject("van Ballegooy et al. (2014)", "the liquefaction severity number")
YOUD = Source(
    "Youd et al. (2001)",
    "Liquefaction resistance of soils: summary report from the 1996 NCEER and 1998 NCEER/NSF workshops on evaluation "
    f"of liquefaction resistance of soils. {_JGGE} 127(10), 817–833",
)
ZHANG_2002 = Source(
    "Zhang et al. (2002)",
    f"Estimating liquefaction-induced ground settlements from CPT for level ground. {_CGJ} 39(5), 1168–1180",
)
ZHANG_2004 = Source(
    "Zhang et al. (2004)",
    "Estimating liquefaction-induced lateral displacements using the standard penetration test or cone penetration "
    f"test. {_JGGE} 130(8), 861–871",
)
ZHANG_TUMAY = _by_subject("Zhang & Tumay", "the fuzzy classification of soil")
