"""One figure that is not in the paper, for the small shell of .test/. .ci/run builds them all."""

import pandas as pd
import pytest
from helpers.building import copy_project, snakemake
from helpers.support import close

import starkdecay as sd
from starkdecay._study.stages import extensions

pytestmark = pytest.mark.xdist_group("extensions")  # so that one worker shares the build


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = copy_project(tmp_path_factory.mktemp("extensions"))
    run = snakemake(folder, "magnetic_cascade", "--directory", ".test")
    (folder / "output").write_text(run.stdout)
    return folder / ".test"


def test_the_figure_is_drawn_and_its_warning_is_logged(built):
    """In so small a shell, 1 T does not overcome the fine structure."""
    drawn = {path.name for path in built.glob("figures/extensions/*")}
    assert drawn == {"magnetic_cascade.pdf", "magnetic_cascade.png"}
    (log,) = (log for log in built.glob("logs/*") if log.read_text())
    assert log.name == "compute_magnetic_cascade.log"
    assert "fine structure" in log.read_text()
    assert f"Warnings: {log}\n" in built.with_name("output").read_text()


def test_a_figure_through_ionization_warns_of_all_but_that():
    with pytest.warns(sd.RangeWarning, match="annihilation") as caught:
        extensions.compute("stark_map", {"n": 6, "atom": "Ps"})
    (warning,) = caught
    assert "dissolved" not in str(warning.message)


def test_the_magnetic_cascade_starts_from_the_shells_own_rates(built):
    table = pd.read_csv(built / "results/extensions/magnetic_cascade.csv")
    lifetimes = table[table["kind"] == "lifetime"].pivot(
        index="m", columns="magnetic_field_T", values="lifetime_s"
    )
    shell = sd.manifold(8, atom="H")
    mean_rates = (1 / shell["lifetime_s"]).groupby(shell["m"]).mean()
    close(lifetimes[0], 1 / mean_rates[abs(lifetimes.index)], 1e-9)
    # The circular state's one line gains the Zeeman shift, and its rate goes as the cube of that.
    shift = 5.78838e-5 / (13.5983 * (1 / 7**2 - 1 / 8**2))  # of the photon's energy, in 1 T
    close(lifetimes.loc[-7, 1] / lifetimes.loc[7, 1] - 1, 6 * shift, 1e-2)
    arrived = table[table["kind"] == "population"].groupby("magnetic_field_T")["arrived"]
    assert arrived.first().max() < 0.05
    assert arrived.last().min() > 0.999
