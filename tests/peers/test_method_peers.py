"""The methods beside groundhog, ucla-plha and ngl-tools, on a real sounding and with our stresses."""

import numpy as np
import pytest
from groundhog.soildynamics import cptliquefaction as groundhog
from ngl_tools.smt import get_Ic_Qtn_Fr
from pytest import approx
from ucla_plha.liquefaction_models import moss_et_al_2006 as ucla

import liqscreen
from liqscreen.core.liquefaction import moss2006
from support import real

PGA, MW = 0.35, 6.8


@pytest.fixture(scope="module")
def profile():
    return liqscreen.interpret(liqscreen.read(real("alameda/ALC008.txt")))


def assessed(profile, method):
    result = liqscreen.assess(profile, liqscreen.Scenario(PGA, MW, method, max_depth=30))
    rows = np.flatnonzero(result.fos > 0)
    assert rows.size > 100
    return result, result.triggering.steps, rows


def test_rw1998_equals_groundhog(profile):
    result, steps, rows = assessed(profile, "rw1998")
    for i in rows:
        stress, q = profile.sigma_eff[i], steps["qc1ncs"][i]
        if steps["cn"][i] < 1.7 and result.triggering.ic[i] == approx(profile.stepped[0][i], abs=0.02):
            theirs = groundhog.Qtn_cs_robertson_wride_1998(
                stress, result.triggering.ic[i], profile.qt[i], profile.fr[i]
            )
            assert steps["n_exp"][i] != 0.5 or q == approx(theirs["Qtn_cs [-]"], rel=1e-6)
        demand = groundhog.csr_robertson_wride_1998(profile.sigma_v[i], stress, profile.depth[i], MW, PGA)
        resistance = groundhog.crr_robertson_wride_1998(q, stress, np.clip((76 * np.log10(q) - 85) / 100, 0, 1))
        fos = resistance["CRR [-]"] * resistance["K_sigma [-]"] * demand["MSF [-]"] / demand["CSR [-]"]
        assert result.fos[i] == approx(fos, rel=1e-3)


def test_moss_equals_ucla_plha_without_the_iteration_and_the_fines_increment(profile):
    result, steps, rows = assessed(profile, "moss2006")
    for i in rows:
        qt, stress, rf = profile.qt[i], profile.sigma_eff[i], np.clip(profile.rf[i], 0.5, 5)
        assert steps["rd"][i] == approx(ucla.get_rd(np.log([PGA]), np.array([MW]), profile.depth[i])[0])
        theirs = ucla.get_ln_crr(np.array([MW]), -0.73 / 0.19, qt, rf * qt / 100, stress, 101.325)[0][0]
        c = moss2006.stress_exponent(qt, rf)
        ours = moss2006.cyclic_resistance(qt * min((101.325 / stress) ** c, 1.7), rf, c, stress, MW)
        assert np.log(ours) + 1.036433 * 1.632 / 7.177 == approx(theirs, abs=1e-6)


def test_the_index_of_robertson2009_is_near_ngl_tools(profile):
    result, steps, rows = assessed(profile, "robertson2009")
    rows = rows[profile.fr[rows] > 0.1]
    stresses = (1000 * profile.qt, profile.sounding.fs, profile.sigma_v, profile.sigma_eff)
    ic, qtn, _ = get_Ic_Qtn_Fr(*(values[rows] for values in stresses), pa=100.0)
    # ngl-tools stops at a small step, often before n has settled: compare where its own Ic gives its Qtn back.
    stress = profile.sigma_eff[rows] / 100
    settled = (
        np.abs(profile.q_net[rows] / 100 / stress ** np.minimum(0.381 * ic + 0.05 * stress - 0.15, 1) / qtn - 1) < 0.005
    )
    assert settled.sum() > 50
    assert steps["qtn_liq"][rows[settled]] == approx(qtn[settled], rel=0.007)
    assert result.triggering.ic[rows[settled]] == approx(ic[settled], abs=0.003)
