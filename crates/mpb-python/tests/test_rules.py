"""The rules for reading, which hold however a network and its radio reach Python."""

import pandas as pd
import pytest

import mpb

LORA = {"radio": "sx1262", "kappa": 3.5}


def test_a_table_that_was_read_before_its_radio_was_known_is_held_to_the_rules():
    table = pd.DataFrame({"id": ["a", "b"], "x_m": [0, 400], "y_m": [0, 0], "tx_power": [14, 20]})
    network = mpb.Network.from_pandas(table)
    with pytest.raises(mpb.InputError, match="tx_power is not used"):
        mpb.solve(network, **LORA)
    # 31.2 dB at 1 m, 91.1 dB more at 400 m, a margin of 10 dB and -124 dBm need 8.3 dBm.
    assert mpb.solve(network, ignore=["tx_power"], **LORA).total_cost == 67.1


def test_altitudes_count_once_a_radio_is_given():
    table = pd.DataFrame({"lat": [46, 46], "lon": [7, 7], "altitude": [500, 900]})
    assert mpb.solve(mpb.Network.from_pandas(table), **LORA).total_cost == 67.1


@pytest.mark.filterwarnings("ignore::mpb.Note")
def test_arrays_are_held_to_the_same_ranges_and_slips():
    line = [[0, 0], [400, 0]]
    for network, cause in [
        (mpb.Network.from_positions([*line, [400, 0]]), "exactly where"),
        (mpb.Network.from_positions(line, antenna_gain=[2, 58]), "58 dBi"),
        (mpb.Network.from_positions(line, radio=["cc2420", None]), "do not hear each other"),
    ]:
        with pytest.raises(mpb.InputError, match=cause):
            mpb.solve(network, **LORA)
    assert (
        mpb.solve(mpb.Network.from_positions([*line, [400, 0]]), as_is=True, **LORA).total_cost
        == 67.1
    )
    # LongFast hears 7.5 dB more, so the SX1262 needs 0.8 dBm.
    chips = mpb.Network.from_positions(line, radio="sx1262")
    assert mpb.solve(chips, radio="sx1262:LongFast", kappa=3.5).total_cost == 42.9
