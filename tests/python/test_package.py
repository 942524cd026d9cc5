"""The installed package, as a user has it. Start these tests through tests/python/run."""

import json
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from importlib import metadata
from pathlib import Path

import gmsh
import hhjshell
import meshio
import numpy as np
import pytest

EXAMPLES = Path(__file__).resolve().parents[2] / "docs" / "examples"
MODELS = EXAMPLES / "models"
NONLINEAR = {"type": "nonlinear"}


def strip(along=8, across=1, **changes):
    """A cantilever 10 x 1 with E I = 100, whose tip rises by 10 / 3 in a linear analysis."""
    x, y = np.meshgrid(np.linspace(0, 10, along + 1), np.linspace(0, 1, across + 1), indexing="ij")
    first = np.arange(x.size).reshape(x.shape)[:-1, :-1].ravel()
    return {
        "mesh": {
            "nodes": np.column_stack([x.ravel(), y.ravel(), np.zeros(x.size)]),
            "cells": first[:, None] + [0, across + 1, across + 2, 1],
        },
        "sections": [{"on": "all", "thickness": np.float64(0.1), "young": 1.2e6, "poisson": 0, "density": 10}],
        "supports": [{"on": {"x": 0}, "type": "clamped"}],
        "loads": [{"on": {"x": 10}, "total_force": np.array([0, 0, 1])}],
        "probes": {"tip": (10, 0.5, 0)},
    } | changes


def lift(result, step=-1):
    return result["steps"][step]["probes"]["tip"]["displacement"][2]


def test_the_command_and_the_module_agree():
    assert Path(hhjshell.__file__).is_relative_to(sys.prefix)
    assert (Path(hhjshell.__file__).parent / "py.typed").exists()
    assert hhjshell.__version__ == metadata.version("hhjshell")
    for command, model in ((["hhjshell"], "roof.json"), ([sys.executable, "-m", "hhjshell"], "bracket.inp")):
        done = subprocess.run([*command, "solve", MODELS / model, "--json", "-"], capture_output=True, check=True)
        assert hhjshell.solve(MODELS / model) == json.loads(done.stdout)


def test_fields_follow_beam_theory():
    result = hhjshell.solve(strip())
    assert lift(result) == pytest.approx(10 / 3)
    fields = pickle.loads(pickle.dumps(result)).fields()
    x = fields["position"][:, 0]
    np.testing.assert_allclose(fields["displacement"][:, 2], x**2 * (30 - x) / 600, atol=1e-9)
    np.testing.assert_allclose(fields["von_mises"], 600 * (10 - x), atol=1e-5)


def test_the_fields_of_earlier_steps_are_kept_on_request():
    model = strip(analysis=NONLINEAR | {"report_at": [1, 4]})
    with pytest.raises(ValueError, match='fields="all"'):
        hhjshell.solve(model).fields(0)
    result = hhjshell.solve(model, fields="all")
    assert lift(result) == pytest.approx(6.6996, abs=2e-3)
    assert result.fields(0)["displacement"][:, 2].max() == pytest.approx(lift(result, 0))


def test_modes_and_cases():
    vibration = {"loads": [], "analysis": {"type": "vibration", "modes": 2}}
    result = hhjshell.solve(strip(loads=[], cases=[{"loads": strip()["loads"]}, vibration]))
    with pytest.raises(ValueError, match="2 cases"):
        result.fields()
    bent, ringing = result["cases"]
    assert bent.fields()["displacement"].max() == pytest.approx(10 / 3)
    assert ringing["frequencies"][0] == pytest.approx(3.5160 * 10 / 100 / (2 * np.pi), rel=1e-4)
    shape = pickle.loads(pickle.dumps(ringing)).mode_shape(0)
    np.testing.assert_array_equal(shape["displacement"], ringing.mode_shape(0)["displacement"])
    middle = np.isclose(shape["position"][:, 0], 5)
    np.testing.assert_allclose(np.abs(shape["displacement"][middle, 2]), 0.3395, atol=1e-4)


def test_meshio_and_matplotlib(tmp_path):
    result = hhjshell.solve(MODELS / "hinged_roof.json", vtu=tmp_path)
    ours, from_file = result.fields().to_meshio(), meshio.read(sorted(tmp_path.glob("*.vtu"))[-1])
    np.testing.assert_array_equal(ours.cells[0].data, from_file.cells[0].data)
    np.testing.assert_array_equal(ours.point_data["moment"], from_file.point_data["moment"])
    ours.write(tmp_path / "again.vtu")
    assert {"-", "--"} <= {line.get_linestyle() for line in result.plot().lines}


def test_pyvista():
    pytest.importorskip("pyvista")
    grid = hhjshell.solve(strip()).fields().to_pyvista()
    assert grid.compute_cell_sizes()["Area"].sum() == pytest.approx(10)
    assert grid["displacement"].max() == pytest.approx(10 / 3)


@pytest.fixture
def disc():
    """Clamped, of radius 1 with D = 1, on Gmsh's default mesh. A unit pressure sinks its centre by 1 / 64."""
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.model.occ.addDisk(0, 0, 0, 1, 1)
    gmsh.model.occ.synchronize()
    gmsh.model.setPhysicalName(1, gmsh.model.addPhysicalGroup(1, [1]), "rim")
    yield {
        "sections": [{"on": "all", "thickness": 0.01, "young": 10.92e6, "poisson": 0.3}],
        "supports": [{"on": "rim", "type": "clamped"}],
        "loads": [{"on": "all", "pressure": 1}],
        "probes": {"tip": [0, 0, 0]},
    }
    gmsh.finalize()
    signal.signal(signal.SIGINT, signal.default_int_handler)


def test_meshes_from_gmsh_and_meshio(disc, tmp_path):
    with pytest.raises(hhjshell.ModelError, match="generate"):
        hhjshell.solve(disc | {"mesh": gmsh.model})
    gmsh.model.mesh.generate(2)
    assert lift(hhjshell.solve(disc | {"mesh": gmsh.model})) == pytest.approx(-1 / 64, rel=1e-3)
    assert gmsh.option.getNumber("Mesh.Binary") == 0
    gmsh.model.setPhysicalName(2, gmsh.model.addPhysicalGroup(2, [1]), "plate")
    disc["loads"][0]["on"] = "plate"
    for order, version in ((1, 4.1), (2, 2.2), (3, 4.1)):
        gmsh.model.mesh.setOrder(order)
        gmsh.option.setNumber("Mesh.MshFileVersion", version)
        gmsh.write(str(tmp_path / "disc.msh"))
        mesh = meshio.read(tmp_path / "disc.msh", "gmsh")
        assert lift(hhjshell.solve(disc | {"mesh": mesh})) == pytest.approx(-1 / 64, rel=1e-3)


def test_sets_of_meshio_and_its_solids():
    given = strip()["mesh"]
    mesh = meshio.Mesh(given["nodes"][:, :2], [("quad", given["cells"])], point_sets={"root": [0, 1]})
    assert lift(hhjshell.solve(strip(mesh=mesh, supports=[{"on": "root", "type": "clamped"}]))) == pytest.approx(10 / 3)
    with pytest.raises(hhjshell.ModelError, match="tetra"):
        hhjshell.solve(strip(mesh=meshio.Mesh(given["nodes"], [("tetra", given["cells"])])))


def test_bad_input_names_its_place():
    nodes = strip()["mesh"]["nodes"]
    nodes[3, 1] = np.nan
    for model, place in (
        (strip(mesh={"nodes": nodes, "cells": []}), r"mesh.nodes\[3\]\[1\]: the number is not finite"),
        (strip(loads=[{"on": "all", "presure": 1}]), r'loads\[0\].*did you mean "pressure"'),
        (strip(order={3}), "order: a set"),
        (strip(supports=[]), "free to move"),
        ("absent.json", "absent.json: cannot be read"),
    ):
        with pytest.raises(hhjshell.ModelError, match=place):
            hhjshell.solve(model)
    with pytest.raises(ValueError, match="solver must be one of"):
        hhjshell.solve(strip(), solver="pardiso")


def test_a_warning_points_at_the_caller():
    with pytest.warns(hhjshell.ModelWarning, match="no load") as caught:
        assert hhjshell.check(strip(loads=[]))["status"] == "checked"
    assert caught[0].filename == __file__


def test_a_failure_keeps_the_converged_steps():
    squeezed = [
        {"on": {"x": 0}, "type": "clamped"},
        {"on": "all", "fix": ["z"]},
        {"on": {"x": 10}, "displacement": [-12, 0, 0]},
    ]
    with pytest.raises(hhjshell.SolveError) as caught:
        hhjshell.solve(strip(loads=[], supports=squeezed, analysis=NONLINEAR | {"report_at": [0.01, 1]}))
    result = pickle.loads(pickle.dumps(caught.value)).result
    assert result["steps"][0]["load_factor"] == 0.01
    assert result.fields()["displacement"].min() < -0.1


def test_ctrl_c_comes_through_while_other_threads_run():
    def interrupt():
        time.sleep(1)
        os.kill(os.getpid(), signal.SIGINT)

    # This thread could not send its signal during the solve, if that held the GIL.
    threading.Thread(target=interrupt).start()
    levels = np.linspace(0.1, 4, 20000)
    with pytest.raises(KeyboardInterrupt) as caught:
        hhjshell.solve(strip(40, 4, analysis=NONLINEAR | {"report_at": levels}))
    assert caught.value.result["status"] == "interrupted"
    assert 0 < len(caught.value.result["steps"]) < len(levels)


def test_stepping_goes_on_from_its_state():
    analysis = hhjshell.Analysis(strip(analysis=NONLINEAR))
    assert analysis.checked["mass"] == pytest.approx(10)
    assert lift(analysis.advance(4)) == pytest.approx(6.6996, abs=2e-3)
    assert analysis.advance(4.001)["steps"][0]["iterations"] <= 2
    assert lift(analysis.advance(1, load_scales=[-4])) == pytest.approx(-6.6996, abs=2e-3)
    with pytest.raises(hhjshell.ModelError, match="1 factor"):
        analysis.advance(1, load_scales=[1, 2])
    assert analysis.probe([[0, 0, 0], [10, 0, 0]])["displacement"][:, 2] == pytest.approx([0, -6.6996], abs=2e-3)
    with pytest.raises(hhjshell.ModelError, match="at point 1"):
        analysis.probe([[0, 0, 0], [50, 0, 0]])
    assert lift(analysis.follow(1.1)) < -6.7


def test_each_entry_of_the_loads_has_a_scale_even_if_it_is_zero():
    pull = {"on": {"x": 10}, "total_force": [0, 0, 3]}
    cases = [{"name": "long", "loads": [pull] * 3}, {"name": "short", "loads": [pull]}]
    analysis = hhjshell.Analysis(strip(loads=[pull, {"nodal_forces": {"17": [0, 0, 0]}}], cases=cases), case="short")
    assert lift(analysis.advance(0.01, load_scales=[1, 10, 2])) == pytest.approx(0.3)


def test_stepping_finds_modes_about_its_state():
    euler = np.pi**2 * 100 / 400
    analysis = hhjshell.Analysis(strip(analysis=NONLINEAR, loads=[{"on": {"x": 10}, "total_force": [-euler, 0, 0]}]))
    assert analysis.buckling(1)["buckling_factors"] == pytest.approx([1], rel=1e-4)
    free = analysis.vibration(1)["frequencies"][0]
    analysis.advance(0.99)
    assert analysis.vibration(1)["frequencies"][0] / free == pytest.approx(0.1, rel=0.1)


def test_stepping_a_linear_case_and_an_imperfect_shell():
    cases = [
        {"name": name, "loads": [{"on": {"x": 10}, "total_force": [0, 0, z]}]} for name, z in (("up", 1), ("down", -2))
    ]
    with pytest.raises(hhjshell.ModelError, match="name one of its cases"):
        hhjshell.Analysis(strip(loads=[], cases=cases))
    assert lift(hhjshell.Analysis(strip(loads=[], cases=cases), case="down").advance(0.3)) == pytest.approx(-2)
    column = strip(
        analysis=NONLINEAR | {"imperfection": {"mode": 1, "amplitude": 0.01}},
        loads=[{"on": {"x": 10}, "total_force": [-(np.pi**2) / 4, 0, 0]}],
    )
    assert lift(hhjshell.Analysis(column).advance(0.5)) == pytest.approx(0.01, rel=1e-2)


def test_stepping_refuses_what_solving_would():
    analysis = hhjshell.Analysis(strip(sections=[{"on": "all", "thickness": 0.1, "young": 1.2e6, "poisson": 0}]))
    with pytest.raises(hhjshell.ModelError, match="density"):
        analysis.vibration()
    with pytest.raises(hhjshell.ModelError, match="not finite"):
        analysis.advance(np.nan, [3])
    assert lift(analysis.advance(1)) == pytest.approx(10 / 3)


def test_scales_reach_the_loads_of_a_case():
    analysis = hhjshell.Analysis(strip(cases=[{"loads": strip()["loads"]}]))
    assert lift(analysis.advance(1, [1, 2])) == pytest.approx(10)


def test_a_jump_is_warned_of_once(recwarn):
    model = json.loads((MODELS / "hinged_roof.json").read_text()) | {"mesh": MODELS / "hinged_roof.msh"}
    analysis = hhjshell.Analysis(model | {"analysis": NONLINEAR | {"path": "stable"}})
    assert any("jump" in warning for warning in analysis.advance(0.5)["warnings"])
    assert analysis.advance(0.6)["warnings"] == []


def test_the_example_finds_its_optimum():
    subprocess.run([sys.executable, EXAMPLES / "thinnest_roof.py"], check=True)
