"""Whole Abaqus and CalculiX decks, against statics and closed forms."""

import math
import unittest

from command import run
from decks import DeckTest, Mesh, StripTest, final, moved, nset, remarks, row, step

# A cantilever 10 x 1 with E I = 100 and E A = 120000.
MATERIAL = "*MATERIAL, NAME=M\n*ELASTIC\n1.2e6, 0.\n*DENSITY\n2.\n*EXPANSION\n1e-5\n"
SECTION = "*SHELL SECTION, ELSET=EALL, MATERIAL=M\n0.1\n"
ABAQUS = "*PREPRINT, ECHO=NO\n"
EULER = math.pi**2 / 4
SLIDING = "ROOT, XSYMM\nROOT, 3\n1, 2"
LAMINA = "*MATERIAL, NAME=L\n*ELASTIC, TYPE=LAMINA\n1e7, 1e6, 0., 5e5, 5e5, 5e5\n"


class Strip(StripTest):
    def strip(self, section=MATERIAL + SECTION, root="ROOT, 1, 6"):
        sets = nset("ROOT", self.mesh.where(x=0)) + nset("END", self.end)
        return self.mesh.inp() + sets + section + f"*BOUNDARY\n{root}\n"

    def pull(self, dof, total, head=""):
        return f"*CLOAD{head}\n" + "".join(
            row(n, dof, total * share) for n, share in self.mesh.shares(self.end).items()
        )

    def edge(self, label="E{}", shift=0):
        return "*SURFACE, NAME=EDGE\n" + "".join(
            row(c, label.format(s + shift)) for c, s, _ in self.mesh.sides(self.end)
        )

    def tips(self, deck):
        result = self.run_deck(deck, self.tip)
        return [moved(result, self.tip, index) for index, case in enumerate(result["cases"]) if case["steps"]]

    def lift(self, deck):
        return self.tips(deck)[-1][2]


class Loads(Strip):
    def test_every_element_bends_as_a_beam(self):
        for order in (1, 2):
            for triangles in (False, True):
                self.use_grid(order, triangles)
                result = self.run_deck(self.strip() + step(self.pull(3, 0.03)), self.tip)
                self.assert_near(moved(result, self.tip)[2], 0.1, 1e-4)
                self.assert_near(final(result)["peak"]["von_mises"], 0.3 * 6 / 0.01, 1e-3)

    def test_pressure_has_the_sign_of_each_card(self):
        surfaces = "*SURFACE, NAME=TOP\nEALL, SPOS\n*SURFACE, NAME=BOTTOM\nEALL, S1\n"
        loads = {"*DLOAD\nEALL, P": 1, "*DLOAD\nEALL, P2": 1, "*DSLOAD\nTOP, P": -1, "*DSLOAD\nBOTTOM, P": 1}
        for load, sign in loads.items():
            self.assert_near(self.lift(self.strip() + surfaces + step(load + ", 0.001")), sign * 0.0125, 2e-4)

    def test_a_turned_cell_takes_its_own_normal(self):
        self.mesh.cells[1].reverse()
        result = self.run_deck(self.strip() + step("*DLOAD\nEALL, P, 0.001"))
        self.assert_near(final(result)["applied_force"][2], 0.009)
        self.assertIn("point against", remarks(result))

    def test_loads_on_edges(self):
        sides = list(self.mesh.sides(self.end))
        for deck, force in (
            (self.edge() + step("*DSLOAD\nEDGE, EDNOR, 3."), [-3, 0, 0]),
            (self.edge() + step("*DSLOAD\nEDGE, EDSHR, 3."), [0, 3, 0]),
            (self.edge() + step("*DSLOAD\nEDGE, EDTRA, 3."), [0, 0, -3]),
            (self.edge() + step("*DSLOAD\nEDGE, EDLD, 5., 0, 3, 4"), [0, 3, 4]),
            (self.edge("S{}", 2) + step("*DSLOAD\nEDGE, P, 3."), [-0.3, 0, 0]),
            (step("*DLOAD\n" + "".join(row(c, f"EDNOR{s}", 3.0) for c, s, _ in sides)), [-3, 0, 0]),
        ):
            self.assert_vector(final(self.run_deck(self.strip() + deck))["applied_force"], force)

    def test_loads_on_the_area_and_the_volume(self):
        for load, force in (
            ("EALL, GRAV, 5., 0, 6, -8", [0, 6, -8]),
            (", GRAV, 5., 0, 0, 1", [0, 0, 10]),
            ("EALL, BY, 3.", [0, 3, 0]),
            ("EALL, TRVEC, 2., 1, 0, 0", [20, 0, 0]),
            ("EALL, TRSHR, 2., 0, 1, 1", [0, 20, 0]),
            ("EALL, CENTRIF, 4., 0, 0.5, 0, 0, 0, 2", [2 * 4 * 5, 0, 0]),
        ):
            self.assert_vector(final(self.run_deck(self.strip() + step("*DLOAD\n" + load)))["applied_force"], force)

    def test_water_presses_up_to_its_level(self):
        mesh = Mesh.grid(1, 4, lambda u, v: (u, 0, 4 * v))
        deck = mesh.inp() + nset("FOOT", mesh.where(z=0)) + MATERIAL + SECTION + "*BOUNDARY\nFOOT, ENCASTRE\n"
        self.assert_vector(
            final(self.run_deck(deck + step("*DLOAD\nEALL, HP, 6., 3., 0.")))["applied_force"], [0, -9, 0]
        )

    def test_heat_counts_from_the_initial_temperature(self):
        start = "*INITIAL CONDITIONS, TYPE=TEMPERATURE\nNALL, 20.\n"
        deck = self.strip(root=SLIDING) + start + step("*TEMPERATURE\nNALL, 30.") + step()
        for tip in self.tips(deck):
            self.assert_near(tip[0], 1e-3)
        self.assert_near(self.lift(self.strip() + start + step("*TEMPERATURE\nNALL, 20., 100.")), -0.05, 0.01)


class Steps(Strip):
    def test_loads_add_within_a_step_and_replace_across_steps(self):
        once = self.pull(3, 0.03)
        steps = step(once, once) + step() + step(once) + step("*DLOAD\nEALL, P, 0.008") + step("*CLOAD, OP=NEW")
        for tip, expected in zip(self.tips(self.strip() + steps), (0.2, 0.2, 0.1, 0.2, 0.1), strict=True):
            self.assert_near(tip[2], expected, 2e-4)

    def test_abaqus_replaces_a_load_only_on_the_same_surface(self):
        deck = self.strip() + "*SURFACE, NAME=A\nEALL, SNEG\n*SURFACE, NAME=B\nEALL, SNEG\n"
        steps = step("*DSLOAD\nA, P, 1.") + step("*DSLOAD\nB, P, 2.")
        for head, total in ((ABAQUS, 30), ("", 20)):
            self.assert_near(final(self.run_deck(deck + head + steps))["applied_force"][2], total)

    def test_the_last_path_is_drawn(self):
        steps = step(self.pull(3, 0.03), head=", NLGEOM") + step(procedure="*FREQUENCY\n1")
        self.run_deck(self.strip() + steps, self.tip, flags=("--csv", self.folder / "path.csv"))
        self.assertRegex((self.folder / "path.csv").read_text(), r",0\.0999\d*")

    def test_supports_carry_over_until_they_are_renewed(self):
        steps = step("*BOUNDARY\nEND, 3, 3, 0.2") + step(self.pull(3, 0.03)) + step("*BOUNDARY, OP=NEW\nROOT, ENCASTRE")
        for tip, expected in zip(self.tips(self.strip() + steps), (0.2, 0.2, 0.1), strict=True):
            self.assert_near(tip[2], expected, 1e-4)

    def test_an_amplitude_counts_at_the_steps_end(self):
        curves = "*AMPLITUDE, NAME=A\n0, 0, 4, 2\n*AMPLITUDE, NAME=B, TIME=TOTAL TIME\n0, 0, 4, 2\n"
        first = step(
            self.pull(3, 0.03, ", AMPLITUDE=A"), self.pull(1, 12, ", AMPLITUDE=B"), procedure="*STATIC\n1., 2."
        )
        tips = self.tips(self.strip() + curves + first + step())
        self.assert_vector(tips[0], [1e-3, 0, 0.1], 1e-4)
        self.assert_vector(tips[1], [1.5e-3, 0, 0.1], 1e-4)

    def test_nonlinear_steps_roll_the_strip_up_and_back(self):
        def turn(angle, head=""):
            return step(self.pull(5, -10 * angle), head=head)

        result = self.run_deck(self.strip() + turn(math.pi, ", NLGEOM") + turn(math.tau) + turn(math.pi / 2), self.tip)
        for case, angle in enumerate((math.pi, math.tau, math.pi / 2)):
            expected = [10 * math.sin(angle) / angle - 10, 0, 10 * (1 - math.cos(angle)) / angle]
            self.assert_vector(moved(result, self.tip, case), expected, 2e-3)
        self.assertNotIn("from rest", remarks(result))

    def test_a_prescribed_rotation_drives_the_edge(self):
        turns = [step(f"*BOUNDARY\nEND, 4, 6\nEND, 5, 5, {-angle}", head=", NLGEOM") for angle in (1, math.pi)]
        self.assert_vector(self.tips(self.strip() + "".join(turns))[1], [-10, 0, 20 / math.pi], 2e-3)

    def test_modes_feel_a_preload_as_each_program_has_it(self):
        def figures(deck):
            cases = self.run_deck(deck)["cases"]
            return [(case["buckling_factors"] + case["frequencies"])[0] for case in cases if not case["steps"]]

        press, buckle, vibrate = self.pull(1, -1), {"procedure": "*BUCKLE\n2"}, {"procedure": "*FREQUENCY\n2"}
        free = 1.87510407**2 * math.sqrt(100 / 0.2 / 1e4) / math.tau
        for deck, expected in (
            (step(press) + step(press, **buckle), EULER),
            (step(press) + step(press, head=", PERTURBATION", **buckle), EULER - 1),
            (ABAQUS + step(press) + step(press, **buckle), EULER - 1),
            (ABAQUS + step(press) + step(**vibrate), free),
            (step(press) + step(**vibrate), free),
        ):
            self.assert_near(figures(self.strip() + deck)[0], expected, 1e-3)
        near = self.pull(1, -0.99 * EULER)
        for deck in (
            ABAQUS + step(near, head=", NLGEOM") + step(**vibrate),
            step(near) + step(head=", PERTURBATION", **vibrate),
        ):
            self.assert_near(figures(self.strip() + deck)[0], 0.1 * free, 0.1)

    def test_what_follows_a_buckling_step(self):
        steps = step(self.pull(3, 0.03)) + step(self.pull(1, -1.2), procedure="*BUCKLE\n1") + step()
        self.assert_vector(self.tips(self.strip() + ABAQUS + steps)[1], [0, 0, 0.1], 1e-4)
        self.assert_vector(self.tips(self.strip() + steps)[1], [-1e-4, 0, 0])

    def test_frequencies_keep_to_their_range(self):
        every = self.run_deck(self.strip() + step(procedure="*FREQUENCY\n8"))["cases"][0]["frequencies"]
        for data, expected in (
            (f"2, {every[0] * 1.1}", every[1:3]),
            (f", {every[1] * 1.1}, {every[4] * 1.01}", every[2:5]),
        ):
            self.assert_vector(
                self.run_deck(self.strip() + step(procedure="*FREQUENCY\n" + data))["cases"][0]["frequencies"], expected
            )

    def test_load_cases_stand_alone(self):
        cases = [
            f"*LOAD CASE, NAME={name}\n{self.pull(3, total)}*END LOAD CASE"
            for name, total in (("a", 0.03), ("b", 0.06))
        ]
        tips = self.tips(self.strip() + step(*cases, head=", PERTURBATION"))
        self.assert_vector([tip[2] for tip in tips], [0.1, 0.2], 1e-4)

    def test_riks_ends_where_the_deck_says(self):
        deck = self.strip() + step(
            self.pull(3, 1), head=", NLGEOM", procedure=f"*STATIC, RIKS\n0.1, 1., , , , {self.tip}, 3, 3."
        )
        self.assert_near(math.hypot(*self.tips(deck)[0]), 3, 1e-3)

    def test_a_later_step_fails_alone(self):
        steps = step(self.pull(3, 0.03)) + step(procedure="*DYNAMIC\n1., 1.") + step()
        result = self.run_deck(self.strip() + steps, self.tip, status=3)
        self.assertEqual([case["status"] for case in result["cases"]], ["converged", "failed", "converged"])
        self.assertIn("*DYNAMIC", result["cases"][1]["message"])
        self.assertEqual(run("hhjshell", "check", self.folder / "job.inp").returncode, 0)
        result = self.run_deck(
            self.strip() + step(self.pull(3, 0.03)) + step("*MODEL CHANGE, REMOVE\n1") + step(), status=3
        )
        self.assertEqual([case["status"] for case in result["cases"]], ["converged", "failed", "failed"])


class Sections(Strip):
    def stretch(self, section, head=""):
        return self.tips(head + self.strip(section, SLIDING) + step(self.pull(1, 1)))[0]

    def test_an_offset_puts_the_wall_below_the_nodes(self):
        for offset, sign in (("0.5", 1), ("SPOS", 1), ("SNEG", -1)):
            tip = self.stretch(MATERIAL + SECTION.replace("=M", f"=M, OFFSET={offset}"))
            self.assert_near(tip[2], -sign * 0.05 * 100 / 200, 1e-4)

    def test_plies_stack_from_the_bottom_by_angle_or_orientation(self):
        a, b, d = 5e5 + 5e4, (5e4 - 5e5) * 0.025, (5e5 + 5e4) * 0.05**2 / 3
        across = (
            "*ORIENTATION, NAME=ACROSS\n0, 1, 0, -1, 0, 0\n3, 0.\n*ORIENTATION, NAME=TURNED\n1, 0, 0, 0, 1, 0\n3, 90.\n"
        )
        for head, plies in (
            ("", ("0.", "90.")),
            ("", ("", "ACROSS")),
            ("", ("", "TURNED")),
            (", ORIENTATION=ACROSS", ("-90.", "0.")),
        ):
            section = f"*SHELL SECTION, ELSET=EALL, COMPOSITE{head}\n" + "".join(
                f"0.05, 3, L, {ply}\n" for ply in plies
            )
            tip = self.stretch(LAMINA + across + section)
            self.assert_near(tip[0], 10 * d / (a * d - b * b), 2e-3)
            self.assertLess(tip[2], 0)

    def test_a_symmetric_layup_is_mirrored(self):
        section = "*SHELL SECTION, ELSET=EALL, COMPOSITE, SYMMETRIC\n0.02, 3, L, 0.\n0.03, 3, L, 90.\n"
        self.assert_vector(self.stretch(LAMINA + section), [10 / (4e5 + 6e4), 0, 0])

    def test_each_kind_of_orthotropic_material(self):
        for constants in (
            "ENGINEERING CONSTANTS\n1e7, 1e6, 1e6, 0., 0.2, 0., 5e5, 5e5\n5e5",
            "ORTHO\n1.1e7, 0., 1e6, 2e6, 0., 4e6, 5e5, 5e5\n5e5",
        ):
            self.assert_near(self.stretch(f"*MATERIAL, NAME=M\n*ELASTIC, TYPE={constants}\n" + SECTION)[0], 1e-5)

    def test_the_programs_project_an_orientation_differently(self):
        mesh = Mesh.grid(48, 2, lambda u, v: (math.cos(math.tau * u), math.sin(math.tau * u), v), 2)
        material = "*MATERIAL, NAME=L\n*ELASTIC, TYPE=ENGINEERING CONSTANTS\n1e7, 1e6, 1e6, 0., 0., 0., 5e5, 5e5\n5e5\n"
        deck = mesh.inp() + material + "*ORIENTATION, NAME=C, SYSTEM=CYLINDRICAL\n0, 0, 0, 0, 0, 1\n"
        deck += "*SHELL SECTION, ELSET=EALL, MATERIAL=L, ORIENTATION=C\n0.01\n" + nset("FOOT", mesh.where(z=0))
        deck += "*TRANSFORM, NSET=FOOT, TYPE=C\n0, 0, 0, 0, 0, 1\n*BOUNDARY\nFOOT, 2, 3\n"
        node = mesh.at(x=1, z=0.5)
        for head, hoop in ((ABAQUS, 1e7), ("", 1e6)):
            self.assert_near(
                moved(self.run_deck(head + deck + step("*DLOAD\nEALL, P, 1."), node), node)[0], 100 / hoop, 5e-3
            )

    def test_a_general_section_is_its_matrix(self):
        section = (
            "*SHELL GENERAL SECTION, ELSET=EALL\n1e5, 0, 1e5, 0, 0, 5e4, 1e3, 0\n"
            "0, 100, 0, 0, 0, 0, 100, 0\n0, 0, 0, 0, 50\n"
        )
        self.assert_vector(self.stretch(section), [10 * 100 / 9e6, 0, 50 * 1e3 / 9e6], 1e-4)

    def test_nodal_thicknesses_count_only_where_the_section_names_them(self):
        table = "*NODAL THICKNESS\n" + "".join(row(n, 0.1 + 0.01 * point[0]) for n, point in self.mesh.nodes.items())
        self.assert_near(self.stretch(MATERIAL + SECTION + table)[0], 10 / 1.2e5)
        self.assert_near(
            self.stretch(MATERIAL + SECTION.replace("=M", "=M, NODAL THICKNESS") + table)[0], math.log(2) / 1.2e4, 1e-6
        )

    def test_shear_is_on_where_the_element_has_it_and_the_wall_is_thick(self):
        thick = self.strip(MATERIAL + SECTION.replace("0.1", "4.")) + step(self.pull(3, 1))
        bending, shear = 1000 / 3 / 6.4e6, 10 / (5 / 6 * 6e5 * 4)
        self.assert_near(self.lift(thick), bending + shear, 1e-6)
        self.assert_near(self.lift(thick.replace("TYPE=S4", "TYPE=S4R5")), bending, 1e-6)
        self.assert_near(
            self.lift(thick.replace("*BOUNDARY", "*TRANSVERSE SHEAR STIFFNESS\n1e5, 1e5\n*BOUNDARY")),
            bending + 1e-4,
            1e-6,
        )
        self.assertIn("shear is off", remarks(self.run_deck(thick.replace("\n4.\n", "\n0.01\n"))))


class Constraints(Strip):
    REFERENCE = "*NODE\n1001, 12., 0.5, 0.\n1002, 0., 0., 0.\n"

    def test_a_rigid_arm_in_each_spelling(self):
        coupling = self.edge() + "*COUPLING, CONSTRAINT NAME=C, REF NODE=1001, SURFACE=EDGE\n"
        for link in (
            "*RIGID BODY, NSET=END, REF NODE=1001, ROT NODE=1002\n",
            "*RIGID BODY, REF NODE=1001, TIE NSET=END\n",
            "*MPC\nBEAM, END, 1001\n",
            "*KINEMATIC COUPLING, REF NODE=1001\nEND, 1, 6\n",
            coupling + "*KINEMATIC\n",
            coupling + "*DISTRIBUTING, WEIGHTING METHOD=UNIFORM\n",
            ABAQUS + coupling + "*KINEMATIC\n1, 3\n5, 5\n",
        ):
            result = self.run_deck(self.REFERENCE + self.strip() + link + step("*CLOAD\n1001, 3, 0.03"), 1001)
            self.assert_near(moved(result, 1001)[2], 0.03 * (12**3 - 2**3) / 300, 1e-4)

    def test_a_rotation_node_turns_the_body(self):
        body = "*RIGID BODY, NSET=END, REF NODE=1001, ROT NODE=1002\n"
        deck = (
            self.REFERENCE
            + self.strip()
            + body
            + step(f"*BOUNDARY\n1002, 1, 3\n1002, 2, 2, {-math.pi}", head=", NLGEOM")
        )
        self.assert_vector(self.tips(deck)[0], [-10, 0, 20 / math.pi], 2e-3)

    def test_a_coupling_in_one_direction_keeps_the_edge_straight(self):
        link = ABAQUS + "*KINEMATIC COUPLING, REF NODE=1001\nEND, 1\n*BOUNDARY\n1001, 4, 6\n"
        for head in ("", ", NLGEOM"):
            result = self.run_deck(self.REFERENCE + self.strip() + link + step("*CLOAD\n1001, 1, 1.", head=head))
            self.assert_near(final(result)["peak"]["von_mises"], 10, 1e-4)
        self.refuses_deck(self.REFERENCE + self.strip() + link.replace("4, 6", "4") + step(head=", NLGEOM"), "small")

    def test_pinned_nodes_leave_a_hinge(self):
        for nodes, stiffness in (("PIN", 3), ("TIE", 12)):
            body = f"*RIGID BODY, REF NODE=1001, {nodes} NSET=END\n*BOUNDARY\n1001, 4, 6\n"
            self.assert_near(
                self.lift(self.REFERENCE + self.strip() + body + step("*CLOAD\n1001, 3, 0.03")), 0.3 / stiffness, 5e-4
            )

    def test_equations_take_sets_and_a_node_of_their_own(self):
        equation = "*EQUATION\n2\nEND, 3, 1., 1001, 1, -2.\n"
        self.assert_near(self.lift(self.REFERENCE + self.strip() + equation + step("*CLOAD\n1001, 1, 0.06")), 0.1, 1e-4)
        self.assert_near(self.lift(self.REFERENCE + self.strip() + equation + step("*BOUNDARY\n1001, 1, 1, 0.3")), 0.6)

    def test_springs_of_each_kind(self):
        ground = (
            "*NODE\n1001, 10., 0.5, -1.\n*BOUNDARY\n1001, 1, 3\n*ELEMENT, TYPE=%s, ELSET=S\n"
            f"900, {self.tip}%s\n*SPRING, ELSET=S\n%s\n0.3\n"
        )
        for spring in (("SPRINGA", ", 1001", ""), ("SPRING1", "", "3"), ("SPRING2", ", 1001", "3, 3")):
            for head in ("", ", NLGEOM"):
                self.assert_near(
                    self.lift(self.strip() + ground % spring + step(self.pull(3, 3e-3), head=head)), 5e-3, 1e-3
                )

    def test_a_mass_vibrates_and_has_weight_if_gravity_names_it(self):
        mass = f"*ELEMENT, TYPE=MASS, ELSET=BOB\n900, {self.tip}\n*MASS, ELSET=BOB\n2e4\n"
        result = self.run_deck(self.strip() + mass + step(procedure="*FREQUENCY\n1"))
        self.assert_near(result["cases"][0]["frequencies"][0], math.sqrt(0.3 / 2e4) / math.tau, 1e-3)
        for target, total in (("EALL", 2), ("BOB", 2e4), ("", 2e4 + 2)):
            result = self.run_deck(self.strip() + mass + step(f"*DLOAD\n{target}, GRAV, 1., 1, 0, 0"))
            self.assert_near(final(result)["applied_force"][0], total)


class Assemblies(DeckTest):
    def assembly(self, joint):
        """Two instances of a strip 5 long, the second turned end for end, with a reference point beyond them."""
        mesh = Mesh.grid(5, 2, lambda u, v: (5 * u, v, 0))
        part = mesh.inp({4: "S4R"}) + nset("A", mesh.where(x=0)) + nset("B", mesh.where(x=5)) + SECTION
        for name in "AB":
            sides = mesh.sides(mesh.where(x=0 if name == "A" else 5))
            part += f"*Surface, type=ELEMENT, name=Side{name}\n" + "".join(
                row(cell, f"E{side}") for cell, side, _ in sides
            )
        self.mesh = mesh
        return (
            f"*Heading\n*Part, name=Half\n{part}*End Part\n*Assembly, name=Assembly\n"
            "*Instance, name=Half-1, part=Half\n*End Instance\n"
            "*Instance, name=Half-2, part=Half\n10., 1., 0.\n10., 1., 0., 10., 1., 1., 180.\n*End Instance\n"
            "*Node\n1, 10., 0.5, 0.\n*Nset, nset=RP, internal\n1,\n"
            "*Coupling, constraint name=End, ref node=RP, surface=Half-2.SideA\n*Kinematic\n"
            f"{joint}*End Assembly\n{MATERIAL}"
            "*Boundary\nHalf-1.A, ENCASTRE\n" + step("*Cload\nRP, 3, 0.03", head=", name=Push, nlgeom=NO")
        )

    def test_instances_are_joined_by_a_tie_or_by_constraints(self):
        self.assembly("")
        pairs = zip(self.mesh.where(x=5), reversed(self.mesh.where(x=5)), strict=True)
        for joint in (
            "*Tie, name=Seam, adjust=yes\nHalf-2.SideB, Half-1.SideB\n",
            "*MPC\n" + "".join(f"TIE, Half-1.{a}, Half-2.{b}\n" for a, b in pairs),
        ):
            result = self.run_deck(self.assembly(joint), "assembly.1", "Half-2.1")
            self.assertEqual(result["cases"][0]["name"], "Push")
            self.assert_near(moved(result, "assembly.1")[2], 0.1, 1e-4)
            self.assert_near(moved(result, "Half-2.1")[2], 0.1, 1e-4)

    def test_a_number_that_several_instances_have_is_no_probe(self):
        deck = self.assembly("*Tie, name=Seam\nHalf-2.SideB, Half-1.SideB\n")
        self.refuses_deck(deck, "several instances", "Half-2.2", flags=("--node", 2))
        self.refuses_deck(deck.replace("10., 1., 0.\n", "10., 1.2, 0.\n"), "*Tie", "coincide")


class Refusals(Strip):
    def test_all_that_cannot_be_honoured_is_listed_with_its_line(self):
        (self.folder / "more.inp").write_text("** of its own\n*CONTACT PAIR, INTERACTION=I\nA, B\n")
        deck = self.strip(MATERIAL + "*PLASTIC\n100., 0.\n" + SECTION.replace("=M", "=M, THICKNESS MODULUS=3"))
        deck += (
            "*ELEMENT, TYPE=B31, ELSET=BAR\n900, 1, 2\n*INCLUDE, INPUT=more.inp\n" + step() + step(procedure="*DYNAMIC")
        )
        lines = deck.splitlines()
        places = [
            f"line {lines.index(text) + 1}: " for text in ("*PLASTIC", "*ELEMENT, TYPE=B31, ELSET=BAR", "*DYNAMIC")
        ]
        self.refuses_deck(deck, "job.inp", *places, "B31", '"thicknessmodulus"', "line 2 of more.inp: *CONTACT PAIR")

    def test_faults_name_their_cause(self):
        good = self.strip() + step(self.pull(3, 1))
        for before, after, words in (
            ("ROOT, 1, 6", "ROT, 1, 6", 'no node set "ROT"'),
            ("ROOT, 1, 6", "999, 1, 6", "no node 999"),
            ("ROOT, 1, 6", "ROOT, CLAMPED", "ENCASTRE"),
            ("MATERIAL=M", "MATERIAL=N", 'no material "N"'),
            ("1.2e6, 0.", "1.2e6, 0., 20.\n1e6, 0., 99.", "change with the temperature"),
            ("1.2e6, 0.", "steel, 0.", '"steel"'),
            ("*END STEP\n", "", "cut short"),
            (SECTION, "", "no section"),
            ("*STATIC", "*STATIC, ADIABATIC", '"adiabatic"'),
            ("*STEP\n", "*NGEN\n1, 5\n*STEP\n", "*NGEN"),
            ("*STEP\n*STATIC\n*CLOAD", "*STEP, NLGEOM\n*STATIC\n*CLOAD, FOLLOWER", "FOLLOWER"),
        ):
            self.refuses_deck(good.replace(before, after), words)
        self.refuses_deck(self.strip(), "no step")

    def test_a_parameter_may_be_cut_short_unless_it_could_be_another(self):
        deck = self.strip().replace("MATERIAL=M", "MAT=M")
        # INC begins INCF too.
        self.assert_near(self.lift(deck + step(self.pull(3, 0.03), head=", INC=9, PERT")), 0.1, 1e-4)
        self.refuses_deck(deck + step(self.pull(3, 0.03), head=", IN=9"), '"in"')

    def test_a_buckling_step_may_say_its_supports_twice(self):
        def twice(in_modes):
            boundaries = (
                f"*Boundary, op=NEW, load case=1\nROOT, 1, 6\n*Boundary, op=NEW, load case=2\nROOT, 1, 6\n{in_modes}"
            )
            return self.strip() + step(
                boundaries, self.pull(1, -1), head=", name=B, perturbation", procedure="*Buckle\n1, , 2, 30"
            )

        self.assert_near(self.run_deck(twice(""))["cases"][0]["buckling_factors"][0], EULER, 1e-3)
        self.refuses_deck(twice("END, 3, 3"), "the supports that the load has")

    def test_other_spellings_give_the_same(self):
        deck = self.strip() + step(self.pull(3, 0.03), "*NODE FILE\nU\n*EL PRINT, ELSET=EALL\nS")
        expected = self.tips(deck)
        for other in (
            deck.lower(),
            deck.replace("\n", ",\r\n"),
            deck.replace("*STEP\n", "*STEP, INC=9\na title\n"),
            deck.replace("MATERIAL=M", "mat = m"),
        ):
            self.assertEqual(self.tips(other), expected)
        self.assertIn("*EL PRINT, *NODE FILE", remarks(self.run_deck(deck)))


if __name__ == "__main__":
    unittest.main()
