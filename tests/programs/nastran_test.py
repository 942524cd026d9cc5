"""Whole Nastran decks, against statics and closed forms."""

import math
import unittest

from decks import DeckTest, Mesh, StripTest, bdf, card, final, moved, remarks

# A cantilever 10 x 1 with E I = 100 and E A = 120000.
MAT1 = card("MAT1", 1, 1.2e6, "", 0.0, 2.0, 1e-5, 20.0)
WALL = card("PSHELL", 1, 1, 0.1, 1) + MAT1
MAT8 = card("MAT8", 8, 1e7, 1e6, 0.0, 5e5)
EULER = math.pi**2 / 4


class Strip(StripTest):
    def strip(self, wall=WALL, tail=(), root=123456):
        return self.mesh.bdf(tail) + wall + card("SPC1", 1, root, *self.mesh.where(x=0))

    def pull(self, vector, number=1, name="FORCE"):
        return "".join(
            card(name, number, n, "", share, *map(float, vector)) for n, share in self.mesh.shares(self.end).items()
        )

    def tips(self, *deck, **options):
        result = self.run_deck(bdf(*deck, **options), self.tip)
        return [moved(result, self.tip, index) for index in range(len(result["cases"]))]

    def lift(self, *deck):
        return self.tips(*deck)[0][2]

    def total(self, bulk):
        return final(self.run_deck(bdf(self.strip() + bulk)))["applied_force"]


class Text(Strip):
    def test_small_large_and_free_fields_mix(self):
        def fixed(width, name, *fields, mark=""):
            rows = [fields[i : i + 64 // width] for i in range(0, len(fields), 64 // width)]
            heads = [name + "*" * (width == 16)] + [("*" if width == 16 else "+") + mark] * (len(rows) - 1)
            lines = [
                f"{head:8}" + "".join(f"{f:>{width}}" for f in own).ljust(64)
                for head, own in zip(heads, rows, strict=True)
            ]
            return f"+{mark}\n".join(lines) + "\n"

        grids = "".join(
            fixed(16 if n % 2 else 8, "GRID", n, "", *(f"{float(x):.5f}" for x in p))
            for n, p in self.mesh.nodes.items()
        )
        cells = "".join(
            "CQUAD4\t" + "\t".join(map(str, (n, 1, *cell))) + " $ a remark\n" for n, cell in self.mesh.cells.items()
        )
        root = self.mesh.where(x=0)
        held = fixed(8, "SPC1", 1, 123456, root[0], "", "", "", "", "", *root[1:], mark="S").splitlines(keepends=True)
        (self.folder / "wall.dat").write_text("pshell,1,1,.1,1\nMAT1           11.2000+6             0.0\n")
        bulk = held[0] + grids + held[1] + cells + "INCLUDE 'wall\n.dat'\n" + self.pull((0, 0, 0.03))
        deck = (
            "ID A,B\nSOL SESTATIC\nCEND\n  TITLE = one, two,\n  SPCFORCE(PLOT) = ALL\n  SPC = 1\n"
            "  LOAD = 1\nBEGIN BULK\n" + bulk
        )
        for text in (deck, deck + "ENDDATA 58e0\nnot read\n", deck.replace("\n", "\r\n")):
            self.assert_near(moved(self.run_deck(text, self.tip), self.tip)[2], 0.1)

    def test_lines_are_replicated(self):
        bulk = (
            "GRID,1,,0.,0.,0.\n=,*1,=,*(1.),==\n=(9)\nGRID,21,,0.,1.,0.\n=,*1,=,*1.,==\n=9\n"
            "CQUAD4,1,1,1,2,22,21\n=,*1,=,*1,*1,*1,*1\n=8\n"
        )
        bulk += WALL + "SPC1,1,123456,1,21\nPLOAD2,1,0.008,1,THRU,10\n"
        self.assert_near(moved(self.run_deck(bdf(bulk), 11), 11)[2], 0.1, 1e-6)

    def test_all_that_cannot_be_honoured_is_listed_with_its_line(self):
        more = (
            card("CBAR", 90, 2, 1, 2)
            + card("CBAR", 91, 2, 2, 3)
            + card("CHEXA", 92, 3)
            + card("PARAM", "INREL", -2)
            + card("PLOAD1", 1, 90)
        )
        deck = bdf(self.strip() + more, "SPC = 1\nLOAD = 1\nK2GG = K")
        line = deck.splitlines().index("CBAR,90,2,1,2") + 1
        self.refuses_deck(deck, "job.bdf", f"line {line}: CBAR", "1 more", "CHEXA", "INREL", "PLOAD1", "line 5: K2GG")

    def test_faults_name_their_cause(self):
        good = bdf(self.strip() + self.pull((0, 0, 1)))
        for before, after, words in (
            ("SOL 101", "SOL 108", "SOL 108"),
            ("LOAD = 1", "LOAD = 7", "no set 7"),
            ("SPC1,1,123456,1,", "SPC1,1,123456,999,", "no grid 999"),
            ("SPC1,1,123456", "SPC1,1,127", "digits 1 to 6"),
            (WALL, card("PSHELL", 1, 1, 0.1) + MAT1, "MID2"),
            (WALL, card("PSHELL", 1, 5, 0.1, 5), "number 5"),
            (WALL, WALL + card("GRID", 1, "", 5.0), "defined twice"),
            (WALL, WALL + card("GRID", 99, 3) + card("CORD2R", 3, 3), "circle"),
            (WALL, WALL + card("LOAD", 1, 1.0, 1.0, 1), "circle"),
            ("BEGIN BULK", "BEGIN BULK\nGRID 99 0 1. 2.", "8 columns"),
        ):
            self.refuses_deck(good.replace(before, after), words)


class Loads(Strip):
    def test_every_element_bends_as_a_beam(self):
        for order in (1, 2):
            for triangles in (False, True):
                self.use_grid(order, triangles)
                self.assert_near(self.lift(self.strip() + self.pull((0, 0, 0.03))), 0.1, 1e-6)

    def test_totals(self):
        corners = self.mesh.cells[1]
        turned = card("CORD2R", 5, "", 1.0, 1.0, 1.0, 1.0, 1.0, 2.0, 1.0, 2.0, 1.0)
        for bulk, force in (
            (card("PLOAD4", 1, 1, 2.0, "", "", "", "THRU", 20), [0, 0, 20]),
            (card("PLOAD4", 1, 1, 1.0, 2.0, 3.0, 6.0) + card("PLOAD4", 1, 2, 2.0, 0.0, 0.0, 2.0), [0, 0, 2]),
            (card("PLOAD4", 1, 1, 4.0, "", "", "", "", "", 5, 3.0, 0.0, 0.0) + turned, [0, 2, 0]),
            (card("PLOAD2", 1, 2.0, 1, 2, 3), [0, 0, 3]),
            (card("PLOAD", 1, 2.0, *reversed(corners)), [0, 0, -1]),
            (
                card("PLOAD", 1, 2.0, *(self.mesh.at(x=x, y=y) for x, y in ((5, 0), (10, 0), (10, 1), (5, 1)))),
                [0, 0, 10],
            ),
            (card("FORCE", 1, self.tip, 5, 2.0, 3.0, 0.0, 1.0) + turned, [0, 6, 2]),
            (card("FORCE1", 1, self.tip, 2.0, *corners[:2]), [2, 0, 0]),
            (card("FORCE2", 1, self.tip, 2.0, *corners[:2], *corners[1:3]), [0, 0, 2]),
            (card("GRAV", 1, "", 2.0, 0.0, 0.0, -3.0) + card("PARAM", "WTMASS", 0.5), [0, 0, -6]),
            (
                card("GRAV", 2, "", 1.0, 1.0) + self.pull((0, 1, 0), 3) + card("LOAD", 1, 2.0, 3.0, 2, -1.0, 3),
                [12, -2, 0],
            ),
            (
                card("RFORCE", 1, self.mesh.at(x=0, y=0.5), "", 1 / math.pi, 0.0, 0.0, 1.0, "", 1 / math.tau),
                [40, 10, 0],
            ),
        ):
            self.assert_vector(self.total(bulk), force)

    def test_subcases_inherit_from_above_and_not_from_each_other(self):
        bulk = self.strip() + self.pull((0, 0, 0.03)) + self.pull((0, 0, 0.06), 2)
        bulk += (
            card("SPC1", 2, 3, *self.end)
            + card("SPCADD", 3, 1, 2)
            + "".join(card("SPCD", 4, n, 3, 0.5) for n in self.end)
        )
        control = "SPC = 1\nLOAD = 1\nSUBCASE 1\nLOAD = 2\nOUTPUT(POST)\nSET 1 = ALL\nOUTPUT,H3D\n"
        control += "SUBCASE 2\nSUBCASE 3\nSPC = 3\nLOAD = 4\nSUBCASE 4\nSPC = 3"
        self.assert_vector([tip[2] for tip in self.tips(bulk, control)], [0.2, 0.1, 0.5, 0])

    def test_a_subcase_with_an_unread_load_fails_alone(self):
        deck = bdf(
            self.strip() + self.pull((0, 0, 1)) + card("ACCEL1", 2), "SPC = 1\nSUBCASE 1\nLOAD = 1\nSUBCASE 2\nLOAD = 2"
        )
        self.assertIn("ACCEL1", self.run_deck(deck, status=3)["cases"][1]["message"])

    def test_heat_counts_from_tref_or_the_initial_set(self):
        bulk = (
            self.strip(root=1356)
            + card("SPC1", 1, 2, 1)
            + card("TEMPD", 1, 30.0, 2, 25.0)
            + card("TEMPP1", 3, 1, 20.0, 100.0, "", "", "", "", 2, "THRU", 20)
        )
        control = "SPC = 1\nSUBCASE 1\nTEMP = 1\nSUBCASE 2\nTEMP(INIT) = 2\nTEMP(LOAD) = 1\nSUBCASE 3\nTEMP(LOAD) = 3"
        tips = self.tips(bulk, control)
        self.assert_vector([tips[0][0], tips[1][0]], [1e-3, 5e-4])
        self.assert_near(tips[2][2], -0.05, 0.01)

    def test_sol_106_goes_on_from_subcase_to_subcase(self):
        bulk = (
            self.strip() + self.pull((0, -10 * math.pi, 0), 1, "MOMENT") + self.pull((0, -20 * math.pi, 0), 2, "MOMENT")
        )
        control = "SPC = 1\nNLPARM = 1\nSUBCASE 1\nLOAD = 1\nSUBCASE 2\nLOAD = 2"
        tips = self.tips(bulk + card("NLPARM", 1, 10) + card("PARAM", "LGDISP", 1), control, sol=106)
        self.assert_vector(tips[0], [-10, 0, 20 / math.pi], 2e-3)
        self.assert_vector(tips[1], [-10, 0, 0], 2e-3)
        self.assert_vector(self.tips(bulk, control, sol=106)[0], [0, 0, 5 * math.pi])

    def test_sol_105_buckles_the_static_subcase(self):
        bulk = (
            self.strip()
            + self.pull((-1, 0, 0))
            + self.pull((2, 0, 0), 2)
            + card("EIGRL", 9, "", "", 2)
            + card("EIGRL", 8, 0.0, "", 1)
        )
        control = (
            "SPC = 1\nSUBCASE 1\nLOAD = 1\nSUBCASE 2\nLOAD = 2\nSUBCASE 3\nMETHOD = 8\nSUBCASE 4\n"
            "METHOD = 9\nSTATSUB = 2"
        )
        cases = self.run_deck(bdf(bulk, control, 105))["cases"]
        self.assert_vector(cases[2]["buckling_factors"], [EULER], 1e-4)
        self.assert_vector(cases[3]["buckling_factors"], [-EULER / 2, -9 * EULER / 2], 1e-3)
        control = (
            "SPC = 1\nSUBCASE 1\nLOAD = 1\nSUBCASE 2\nLOAD = 2\nSUBCASE 3\nMETHOD = 8\n"
            "STATSUB(BUCKLING) = 1\nSTATSUB(PRELOAD) = 2"
        )
        self.assert_near(self.run_deck(bdf(bulk, control, 105))["cases"][2]["buckling_factors"][0], EULER + 2, 1e-3)

    def test_sol_103_scales_the_mass_and_keeps_to_the_range(self):
        bulk = self.mesh.bdf() + card("PSHELL", 1, 1, 0.1, 1, "", "", "", 0.6) + MAT1 + card("PARAM", "WTMASS", 0.25)
        first = 4.73004074**2 * math.sqrt(100 / 0.2 / 1e4) / math.tau
        for method in (
            card("EIGRL", 1, 0.01, "", 1),
            card("EIGRL", 1, 0.01, 1.5 * first),
            card("EIGR", 1, "LAN", 0.01, 1e3, "", 1),
        ):
            self.assert_vector(
                self.run_deck(bdf(bulk + method, "METHOD = 1", 103))["cases"][0]["frequencies"], [first], 1e-4
            )


class Walls(Strip):
    def stretch(self, wall, tail=()):
        return self.tips(self.strip(wall, tail, 1356) + card("SPC1", 1, 2, 1) + self.pull((1, 0, 0)))[0]

    def test_zoffs_and_z0_move_the_wall_along_the_normal(self):
        laminate = card("PCOMP", 1, 0.0, *[""] * 6, 1, 0.1) + MAT1
        for wall, tail in ((WALL, ("", 0.05)), (laminate, ())):
            self.assert_near(self.stretch(wall, tail)[2], 0.05 * 100 / 200, 1e-4)

    def test_theta_starts_at_the_first_side_and_a_whole_number_is_a_system(self):
        wall = card("PSHELL", 1, 8, 0.1, 8) + MAT8 + card("CORD2R", 90, "", 0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 0.0, 0.0)
        self.assert_near(self.stretch(wall, (90.0,))[0], 1e-4)
        for cell in self.mesh.cells.values():
            cell.append(cell.pop(0))
        for tail, expected in (((), 1e-4), ((90.0,), 1e-5), ((90,), 1e-5), ((0,), 1e-5)):
            self.assert_near(self.stretch(wall, tail)[0], expected)

    def test_a_system_along_the_normal_gives_no_direction(self):
        upright = card("CORD2R", 90, "", 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0)
        self.assert_near(self.stretch(WALL + upright, (90,))[0], 10 / 1.2e5)
        wall = card("PSHELL", 1, 8, 0.1, 8) + MAT8 + upright
        self.refuses_deck(bdf(self.strip(wall, (90,)) + self.pull((1, 0, 0))), "along the normal")

    def test_plies_repeat_and_mirror(self):
        plies = card("PCOMP", 1, *[""] * 6, "SYM", 8, 0.01, 0.0, "", "", "", 0.0, "", "", 0.03, 90.0)
        self.assert_vector(self.stretch(plies + MAT8), [10 / (4e5 + 6e4), 0, 0])
        plies = card("PCOMPG", 1, *[""] * 7, 1, 8, 0.05, 0.0, "", "", "", "", 2, 8, 0.05, 90.0)
        self.assertLess(self.stretch(plies + MAT8)[2], -1e-3)

    def test_a_shell_takes_each_stiffness_from_its_own_field(self):
        load = self.pull((0, 0, 0.03))
        stiff = (
            card("MAT1", 2, "", 1.2e6, 0.0)
            + card("MAT2", 3, 3.6e6, 0.0, 0.0, 1e6, 0.0, 1e6)
            + card("MAT1", 4, "", 30.0)
            + MAT1
        )
        for fields, expected in (((1, 4.0), 0.025), ((2,), 0.05), ((3,), 0.1 / 3), ((1, "", 4, 0.5), 0.1 + 0.3 / 1.5)):
            self.assert_near(self.lift(self.strip(card("PSHELL", 1, 1, 0.1, *fields) + stiff) + load), expected, 1e-6)

    def test_elements_have_thicknesses_of_their_own(self):
        for tail in (("", "", "", "", 0.2, 0.2, 0.2, 0.2), ("", "", "", 1, 2.0, 2.0, 2.0, 2.0)):
            self.assert_near(self.stretch(WALL, tail)[0], 5 / 1.2e5)


class Connectors(Strip):
    ARM = card("GRID", 99, "", 12.0, 0.5, 0.0)
    PUSH = card("FORCE", 1, 99, "", 0.03, 0.0, 0.0, 1.0)

    def test_an_arm_through_rbe2_and_rbe3(self):
        middle = card("GRID", 98, "", 10.0, 0.5, 0.0)
        for link in (
            card("RBE2", 90, 99, 123456, *self.end),
            card("RBE2", 90, 99, 12345, *self.end),
            card("RBE2", 90, self.tip, 123456, self.end[0], self.end[2], 99),
            "".join(card("RBAR", 90 + n, 99, n, 123456) for n in self.end),
            card("RBE3", 90, "", 99, 123456, 1.0, 123456, *self.end),
            card("RBE3", 90, "", 99, 123, 1.0, 123, *self.end) + card("SPC1", 1, 456, 99),
            middle + card("RBE3", 90, "", 98, 123456, 1.0, 123, *self.end) + card("RBE2", 91, 98, 123456, 99),
            middle
            + card("RBE2", 90, 98, 123456, *self.end)
            + card("RBE2", 91, 99, 123456, 98)
            + card("SPC1", 1, 2, 98),
        ):
            result = self.run_deck(bdf(self.strip() + self.ARM + link + self.PUSH), 99)
            self.assert_near(moved(result, 99)[2], 0.03 * (12**3 - 2**3) / 300, 1e-5)

    def test_rbe3_shares_a_force_by_its_weights(self):
        corners = [self.mesh.at(x=x, y=y) for x in (4, 10) for y in (0, 1)]
        link = card("GRID", 99, "", 8.5, 0.5, 0.0) + card(
            "RBE3", 90, "", 99, 123456, 1.0, 123, *corners[:2], 3.0, 123, *corners[2:]
        )
        expected = 0.03 * (0.75 * 1000 / 300 + 0.25 * 16 * 26 / 600)
        self.assert_near(self.lift(self.strip() + link + self.PUSH), expected, 1e-3)

    def test_rbe2_with_some_components_and_mpc(self):
        level = card("GRID", 99, "", 10.0, 0.5, 0.0) + self.PUSH
        self.assert_near(self.lift(self.strip() + level + card("RBE2", 90, 99, 3, *self.end)), 0.1, 1e-4)
        equations = "".join(card("MPC", 7, n, 3, 1.0, 99, 3, -2.0) for n in self.end)
        self.assert_near(self.lift(self.strip() + level + equations, "SPC = 1\nLOAD = 1\nMPC = 7"), 0.05, 1e-4)

    def test_springs(self):
        load = self.pull((0, 0, 0.03))
        body = card("GRID", 99, "", 10.0, 0.5, 0.0) + card("RBE2", 90, 99, 123456, *self.end) + load
        ground = card("GRID", 98, "", 10.0, 0.5, -1.0) + card("SPC1", 1, 123456, 98)
        for springs, expected in (
            (card("CELAS2", 91, 0.3, 99, 3), 0.05),
            (ground + card("CELAS1", 91, 5, 98, 3, 99, 3) + card("PELAS", 5, 0.3), 0.05),
            (ground + card("CBUSH", 91, 5, 98, 99) + card("PBUSH", 5, "K", 0.3), 0.05),
            (
                card("CBUSH", 91, 5, 99, "", "", "", "", 0) + card("PBUSH", 5, "K", "", "", "", "", 10.0),
                0.1 - 0.015 * 5 / 2,
            ),
        ):
            self.assert_near(self.lift(self.strip() + body + springs), expected, 1e-5)

    def test_a_mass_on_an_arm_and_on_a_spring(self):
        body = self.strip(card("PSHELL", 1, 1, 0.1, 1) + card("MAT1", 1, 1.2e6, "", 0.0)) + card("EIGRL", 1, "", "", 1)
        body += card("GRID", 99, "", 10.0, 0.5, 0.0) + card("RBE2", 90, 99, 123456, *self.end)
        for mass, flexibility in (
            (card("CONM2", 91, 99, "", 5.0, 2.0), (12**3 - 2**3) / 300),
            (card("CONM2", 91, 99, -1, 5.0, 12.0, 0.5, 0.0), (12**3 - 2**3) / 300),
            (card("GRID", 98) + card("CONM2", 91, 98, "", 5.0) + card("CELAS2", 92, 0.1, 98, 3, 99, 3), 10 / 3 + 10),
        ):
            result = self.run_deck(bdf(body + mass, "SPC = 1\nMETHOD = 1", 103))
            self.assert_near(result["cases"][0]["frequencies"][0], 1 / math.sqrt(5 * flexibility) / math.tau, 1e-5)

    def test_products_of_inertia_turn_the_axis(self):
        body = self.strip(card("PSHELL", 1, 1, 0.1, 1) + card("MAT1", 1, 1.2e6, "", 0.0)) + card("EIGRL", 1, "", "", 1)
        body += card("GRID", 99, "", 10.0, 0.5, 0.0) + card("RBE2", 90, 99, 123456, *self.end)
        rod = card("CONM2", 91, 99, "", 1e-7, "", "", "", "", 0.0, 0.0, 4.0, 0.0, 2.0, 1.0)
        frequency = self.run_deck(bdf(body + rod, "SPC = 1\nMETHOD = 1", 103))["cases"][0]["frequencies"][0]
        self.assert_near(frequency, 1 / math.sqrt(4 * 10 / 100 + 1 * 10 / 1e4) / math.tau, 1e-4)

    def welded_deflection(self, places):
        """Of the tip of a second strip, welded to the end of the first at these y."""
        second = Mesh.grid(5, 2, lambda u, v: (10 + 5 * u, v, 0))
        second = Mesh(
            {n + 100: point for n, point in second.nodes.items()},
            {c + 100: [n + 100 for n in cell] for c, cell in second.cells.items()},
        )
        load = "".join(card("FORCE", 1, n, "", s, 0.0, 0.0, 1.0) for n, s in second.shares(second.where(x=15)).items())
        pairs = [(self.mesh.at(x=10, y=y), second.at(x=10, y=y)) for y in places]
        welds = "".join(card("RBE2", 900 + a, a, 123456, b) for a, b in pairs)
        tip = second.at(x=15, y=0.5)
        welds += card("SPC1", 1, 2, tip)  # one weld alone would leave it free to spin in its plane
        return moved(self.run_deck(bdf(self.strip() + second.bdf() + welds + load), tip), tip)[2]

    def test_a_spot_weld_passes_a_moment(self):
        for places, tolerance in (((0, 0.5, 1), 1e-6), ((0, 1), 0.05), ((0.5,), 1e-3)):
            self.assert_near(self.welded_deflection(places), 15**3 / 300, tolerance)

    def test_a_spot_weld_on_a_straight_rim_is_no_stiffer_than_a_seam(self):
        self.assertGreaterEqual(self.welded_deflection((0.5,)), 15**3 / 300)

    def test_buckling_through_a_linear_link_draws_a_warning(self):
        link = self.ARM + card("FORCE", 1, 99, "", 1.0, -1.0) + card("EIGRL", 1, "", "", 1)
        control = "SPC = 1\nSUBCASE 1\nLOAD = 1\nSUBCASE 2\nMETHOD = 1"
        result = self.run_deck(bdf(self.strip() + link + card("RBE2", 90, 99, 123456, *self.end), control, 105))
        angle = 10 * math.sqrt(result["cases"][1]["buckling_factors"][0] / 100)
        self.assert_near(angle * math.tan(angle), 10 / 2, 1e-4)
        partial = card("RBE2", 90, 99, 13, *self.end) + card("SPC1", 1, 5, 99)
        result = self.run_deck(bdf(self.strip() + link + partial, control, 105))
        self.assertIn("too high", remarks(result))

    def test_a_load_that_reaches_nothing_draws_a_warning(self):
        self.assertIn("connected to nothing", remarks(self.run_deck(bdf(self.strip() + self.ARM + self.PUSH))))


class Systems(DeckTest):
    def test_grids_and_supports_in_cylindrical_and_spherical_systems(self):
        tilted = (0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0)
        sector = Mesh.grid(6, 3, lambda u, v: (2, 60 * u, v))
        belt = Mesh.grid(9, 9, lambda u, v: (2, 90 - 50 * v, 60 * u))
        for name, mesh, sides, rims, strain in (
            ("CORD2C", sector, (246, sector.where(y=0) + sector.where(y=60)), (345, sector.where(z=0)), 2 / 1.2e5),
            (
                "CORD2S",
                belt,
                (345, belt.where(z=0) + belt.where(z=60)),
                (246, belt.where(y=90) + belt.where(y=40)),
                1 / 1.2e5,
            ),
        ):
            bulk = mesh.bdf() + card("GRDSET", "", 7, "", "", "", 7) + card(name, 7, "", *tilted) + WALL
            bulk += (
                card("SPC1", 1, sides[0], *sides[1])
                + card("SPC1", 1, rims[0], *rims[1])
                + card("PLOAD2", 1, 1.0, 1, "THRU", 99)
            )
            result = self.run_deck(bdf(bulk), 1)
            self.assert_near(abs(moved(result, 1)[1]), 2 * strain, 5e-3)
            # On the sphere the held direction turns along a rim, and between the grids it is only interpolated.
            if name == "CORD2C":
                self.assert_near(final(result)["peak"]["von_mises"], strain * 1.2e6, 0.03)


if __name__ == "__main__":
    unittest.main()
