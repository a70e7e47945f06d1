import pickle

import pytest

import sharepoint_ds as sp
from sharepoint_ds._errors import import_extra


@pytest.mark.parametrize(
    "error",
    [
        sp.AuthError("refused", status=401),
        sp.NotFoundError("no such list", code=0x82000006, correlation_id="abc"),
        sp.BatchError("partly", succeeded=[1], failed=[2], unsent=[3]),
        sp.DecodeError("bad", table="Tasks", row=3, column="Due"),
    ],
    ids=repr,
)
def test_errors_come_back_whole_from_another_process(error):
    twin = pickle.loads(pickle.dumps(error))
    assert (type(twin), str(twin), vars(twin)) == (type(error), str(error), vars(error))


def test_not_found_is_a_key_error_that_prints_as_a_sentence():
    error = sp.NotFoundError("There is no list 'Task'.")
    assert isinstance(error, KeyError)
    assert str(error) == "There is no list 'Task'."


def test_a_missing_extra_gives_its_install_command():
    with pytest.raises(sp.MissingExtraError, match=r'pip install "\.\[arrow\]"'):
        import_extra("a_package_that_is_not_installed", "arrow")


def test_a_warning_points_at_the_callers_line():
    with pytest.warns(sp.SharePointWarning) as caught:
        sp.decode('<data xmlns="urn:schemas-microsoft-com:rowset" ItemCount="1"/>')
    assert caught[0].filename == __file__


def test_a_limit_must_be_positive():
    with pytest.raises(ValueError, match=r"Limits\.depth"):
        sp.Limits(depth=0)
