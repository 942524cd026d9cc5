"""Mesh files as Gmsh writes them, and as other tools and people leave them."""

import json
import struct
import subprocess
import unittest

from command import MODELS, CommandTest, example, lift, strip

# The strip as two cells, with sparse ids, an unused node, a stray point, and one cell in two groups.
GMSH_2 = """$MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
3
1 1 "Root Edge"
1 2 "tip"
2 1 "plate"
$EndPhysicalNames
$Nodes
7
10 0 0 0
20 0 1 0
35 5 0 0
36 5 1 0
99 7 7 7
1000 10 0 0
1001 10 1 0
$EndNodes
$Elements
6
1 15 2 9 1 99
2 1 2 1 1 10 20
3 1 2 2 2 1001 1000
7 3 2 1 1 10 35 36 20
8 3 2 1 1 35 1000 1001 36
9 3 2 5 1 35 1000 1001 36
$EndElements
"""

DECK = """*Heading
 The strip as two instances of one part, the second turned by 180 degrees about z
*Part, name=Half
*Node, nset=all
1, 0., 0.
2, 5., ,
3, 5., 1.D0, 0
4, , 1.,
** a comment
*Element, type=S4R,
 elset=Skin
1, 1, 2,
   3, 4,
*Nset, nset=end, generate
1, 4, 3
*End Part
*Assembly, name=Assembly
*Instance, name=A, part=HALF
*End Instance
*Instance, name=B, part=Half
10., 1., 0.
10., 1., 0., 10., 1., 1., 180.
*End Instance
*Nset, nset="Root Edge", instance=A
1, 4,
*Elset, elset="Root Edge", instance=A
1,
*INCLUDE, INPUT=more\\sets.inp
*End Assembly
*Material, name=Steel
*Elastic
1.2e6, 0
"""


def grouped(mesh, **changes):
    supports = [{"on": "root edge", "type": "clamped"}]
    return strip(mesh=mesh, supports=supports, loads=[{"on": "TIP", "line_force": [0, 0, 1]}]) | changes


class GmshFiles(CommandTest):
    def mesh(self, content, name="mesh.msh"):
        (self.folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    def gmsh(self, geometry, *flags, name="mesh.msh"):
        subprocess.run(["gmsh", "-2", "-v", "1", geometry, "-o", self.folder / name, *flags], check=True)
        return name

    def variant(self, *settings):
        return self.folder / self.mesh(
            f'Include "{MODELS / "roof.geo"}";\n' + "".join(f"{s};\n" for s in settings), "v.geo"
        )

    def test_each_format_gives_the_same_roof(self):
        expected = lift(self.solve(example("roof")), "A")
        for flags in (
            ["-format", "msh22"],
            ["-format", "msh22", "-bin"],
            ["-format", "msh41", "-bin"],
            ["-format", "msh41", "-save_all", "-save_parametric"],
            ["-format", "msh41", "-part", "3"],
            ["-format", "msh41", "-bin", "-part", "3"],
        ):
            result = self.solve(example("roof", mesh=self.gmsh(MODELS / "roof.geo", *flags)))
            self.assert_near(lift(result, "A"), expected, 1e-7)
        deck = self.gmsh(self.variant("Mesh.SaveGroupsOfNodes = 1"), name="mesh.inp")
        self.assert_near(lift(self.solve(example("roof", mesh=deck)), "A"), expected, 1e-7)

    def test_each_order_and_shape_meets_the_roof_s_known_value(self):
        triangles = self.mesh((MODELS / "roof.geo").read_text().replace("Recombine;", ""), "triangles.geo")
        for source in (MODELS / "roof.geo", self.folder / triangles):
            for order in (2, 3, 4):
                for incomplete in (0, 1):
                    settings = f"Mesh.ElementOrder = {order};\nMesh.SecondOrderIncomplete = {incomplete};\n"
                    geometry = self.folder / self.mesh(source.read_text() + settings, "v.geo")
                    result = self.solve(example("roof", mesh=self.gmsh(geometry)))
                    self.assert_near(lift(result, "A"), -0.30059, 1e-3)
                    self.assertEqual(result["warnings"], [])

    def test_the_example_meshes_are_those_of_their_geometry_files(self):
        for geometry in MODELS.glob("*.geo"):
            made = self.solve(example(geometry.stem, mesh=self.gmsh(geometry)), verb="check")
            self.assertEqual(made["dofs"], self.solve(example(geometry.stem), verb="check")["dofs"])

    def test_line_ends_marks_and_encodings(self):
        for content in (
            GMSH_2,
            GMSH_2.replace("\n", "\r\n"),
            GMSH_2.replace("\n", "\r"),
            "\ufeff" + GMSH_2.replace(" 0\n", " +0.0E0 \n\n").replace("2.2 0 8", "2.2\t0 8"),
            GMSH_2.encode("utf-16"),
            GMSH_2.encode("utf-16-be"),
        ):
            result = self.solve(grouped(self.mesh(content)))
            self.assert_near(lift(result), 10 / 3)
            self.assertEqual(result["warnings"], [])
        for encoding in ("utf-8-sig", "utf-16"):
            self.assert_near(lift(self.solve(json.dumps(grouped("mesh.msh")).encode(encoding))), 10 / 3)

    def test_groups_by_number_and_nodes_by_id(self):
        self.mesh(GMSH_2)
        for on in (2, "2", {"nodes": [1000, 1001]}):
            self.assert_near(lift(self.solve(grouped("mesh.msh", loads=[{"on": on, "line_force": [0, 0, 1]}]))), 10 / 3)
        self.refuses(grouped("mesh.msh", supports=[{"on": 1, "type": "clamped"}]), "several dimensions")
        self.refuses(grouped("mesh.msh", loads=[{"on": 9, "force": [0, 0, 1]}]), "embedded")

    def test_a_big_endian_file(self):
        nodes = b"".join(
            struct.pack(">iddd", i + 1, *p) for i, p in enumerate([(0, 0, 0), (10, 0, 0), (10, 1, 0), (0, 1, 0)])
        )
        content = (
            b"$MeshFormat\n2.2 1 8\n%s\n$EndMeshFormat\n$Nodes\n4\n%s\n$EndNodes\n$Elements\n1\n%s\n$EndElements\n"
        )
        self.mesh(content % (struct.pack(">i", 1), nodes, struct.pack(">8i", 3, 1, 0, 1, 1, 2, 3, 4)))
        self.assert_near(lift(self.solve(strip(mesh="mesh.msh"))), 10 / 3)

    def test_damage_names_the_line_and_the_cause(self):
        for old, new, *words in (
            ("\n7\n", "\n4000000000000\n", "line 19", "whole number"),
            ("\n7\n", "\n6\n", "line 18", "$EndNodes"),
            ("35 5 0 0", "35 5,0 0 0", "line 14", "5,0"),
            ("35 5 0 0", "35 nan 0 0", "line 14", "finite"),
            ("36 5 1 0", "35 5 1 0", "twice"),
            ("1 10 35 36 20", "1 10 35 36 21", "element 7", "node 21"),
            ("7 3 2", "7 25 2", "type 25"),
            ("2.2 0 8", "4 0 8", "2.2 or 4.1"),
            ("36 5 1 0", "36 1 0.1 0", "cell 7", "folded"),
        ):
            self.refuses(grouped(self.mesh(GMSH_2.replace(old, new))), *words)
        self.refuses(grouped(self.mesh("solid cube\n")), "neither a Gmsh mesh")

    def plate(self, groups, *flags):
        square = """Point(1) = {0, 0, 0}; Point(2) = {10, 0, 0}; Point(3) = {10, 1, 0}; Point(4) = {0, 1, 0};
        Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
        Curve Loop(1) = {1:4}; Plane Surface(1) = {1}; Physical Curve("root") = {4};
        Transfinite Curve{1, 3} = 3; Transfinite Curve{2, 4} = 2; Transfinite Surface{1}; Recombine Surface{1};
        """
        mesh = self.gmsh(self.folder / self.mesh(square + groups + "\n", "plate.geo"), *flags)
        supports = [{"on": "root", "type": "clamped"}]
        return strip(mesh=mesh, order=4, supports=supports, loads=[{"on": "skin", "pressure": 0.02}])

    def test_both_formats_reverse_the_cells_of_a_negative_tag_and_keep_a_doubler(self):
        doubler = """Plane Surface(2) = {1}; Transfinite Surface{2}; Recombine Surface{2};
        Physical Surface("skin") = {1}; Physical Surface("doubler") = {2};"""
        for form in ("msh22", "msh41"):
            for groups, expected in (
                ('Physical Surface("skin") = {1};', -0.25),
                ('Physical Surface("skin") = {-1};', 0.25),
                ('Physical Surface("skin", -5) = {1};', 0.25),
            ):
                self.assert_near(lift(self.solve(self.plate(groups, "-format", form))), expected)
            self.assert_near(lift(self.warns(self.plate(doubler, "-format", form), "repeats")), -0.125)
            both = 'Physical Surface("skin") = {1}; Physical Surface("back") = {-1};'
            self.assert_near(lift(self.warns(self.plate(both, "-format", form), "reversed")), -0.25)

    def test_groups_that_save_all_has_emptied(self):
        self.refuses(self.plate('Physical Surface("skin") = {1};', "-format", "msh22", "-save_all"), "Mesh.SaveAll")

    def test_a_group_named_all(self):
        model = self.plate('Physical Surface("skin") = {1}; Physical Curve("all") = {4};')
        result = self.warns(model | {"supports": [{"on": "all", "type": "clamped"}]}, 'own group "all"')
        self.assert_near(lift(result), -0.25)

    def test_solids_without_inner_nodes_are_passed_over(self):
        for recombine in ("", "Layers{1}; Recombine;"):
            for order in (3, 4):
                block = f"""Extrude{{0, 0, -1}}{{Surface{{1}}; {recombine}}} Physical Volume(9) = {{1}};
                Physical Surface("skin") = {{1}}; Mesh.ElementOrder = {order}; Mesh.SecondOrderIncomplete = 1;"""
                self.assert_near(lift(self.warns(self.plate(block, "-3"), "solid")), -0.25, 1e-6)


class AbaqusFiles(CommandTest):
    def deck(self, text=DECK, included="*NSET, NSET=TIP\nB.end\n"):
        (self.folder / "more").mkdir(exist_ok=True)
        (self.folder / "more" / "sets.inp").write_text(included)
        (self.folder / "deck.inp").write_text(text)
        return grouped("deck.inp", weld=1e-6)

    def test_parts_instances_sets_and_includes(self):
        for text in (DECK, DECK.upper().replace("MORE\\SETS.INP", "more/sets.inp").replace("\n", "\r\n")):
            result = self.warns(self.deck(text), "not used")
            self.assert_near(lift(result), 10 / 3)
            self.assertIn("*elastic, *material", result["warnings"][0].lower())
        for on, area in (("skin", 10), ("B.Skin", 5), ("A", 5)):
            result = self.solve(self.deck() | {"loads": [{"on": on, "area_force": [0, 0, 1]}]})
            self.assert_near(result["steps"][0]["applied_force"][2], area)

    def test_a_huge_range_costs_nothing(self):
        model = self.deck(
            included="*NSET, NSET=TIP\nB.end\n*NSET, NSET=X, INSTANCE=A, GENERATE\n1, 9000000000000000000\n"
        )
        self.assert_near(lift(self.solve(model)), 10 / 3)

    def test_the_ways_in_which_decks_are_typed(self):
        tip = "*NSET, NSET=TIP\nB.end\n"
        for old, new, included in (
            ("nset=end, generate", "nset=end, GEN", tip),
            ("nset=end, generate", "nset=end,\n internal, generate", tip),
            ("type=S4R", "TY=S4R", tip),
            ("1, 1, 2,\n", "1, 1, 2\n", tip),
            ("2, 5., ,", "2, 0.5+01, 0., 0.", tip),
            ("2, 5., ,", "2, 5., 0., ,0.", tip),
            ("2, 5., ,", "2, 5., 0., 0., 0, 0, 0", tip),
            ("2, 5., ,", "2, 5, 0, 0, 0, 0, 0", tip),
            ("name=B,", 'name="B 1",', '*NSET, NSET=TIP\n"B 1".end\n'),
            ("name=B,", 'name="B.1",', '*NSET, NSET=TIP\n"B.1"."end"\n'),
        ):
            self.assertIn(old, DECK)
            result = self.solve(self.deck(DECK.replace(old, new), included))
            self.assert_near(lift(result), 10 / 3)
            self.assertEqual(len(result["warnings"]), 1, new)

    def test_what_is_read_with_a_warning(self):
        for old, new, word in (
            ("nset=end, generate", "nset=end, generate, colour=red", "colour of *Nset"),
            ("nset=end, generate", "nset=end, generate, in", "in of *Nset"),
            ("type=S4R", "type=R3D4", "elastic shells: R3D4"),
            ("type=S4R", "type=CAX4P", "elastic shells: CAX4P"),
            ("** a comment", "*Element, type=T3D2\n9, 1, 2", "no stiffness: T3D2"),
            ("1, 0., 0.\n", "1, 7., 7.\n1, 0., 0.\n", "defined twice"),
        ):
            self.assert_near(lift(self.warns(self.deck(DECK.replace(old, new)), word)), 10 / 3)

    def test_what_cannot_be_read_is_refused(self):
        self.refuses(self.deck(included="*INCLUDE, INPUT=sets.inp\n"), "sets.inp: line 1", "nested")
        self.refuses(self.deck(included="*NSET, NSET=TIP\nC.end\n"), "sets.inp: line 2", "C.end")
        self.refuses(self.deck(DECK.replace("*Node, nset=all", "*Node, SYS=C")), "line 4", "SYSTEM=C")
        self.refuses(self.deck(included="*ELSET, ELSET=X\nB.end\n"), "line 2", "a set of nodes")
        self.refuses(self.deck(included="*NSET, NSET=TIP\nB.skin\n"), "line 2", "a set of elements")
        self.refuses(self.deck(DECK.replace("3, 5., 1.D0, 0", "3, 5,5, 1,5")), "line 7", "decimal")
        self.refuses(self.deck(included="*NGEN\n1, 4\n"), "*NGEN")
        self.refuses(self.deck(DECK.replace("3, 4,\n", "3\n")), "line 13", "3 nodes")
        self.refuses(self.deck(DECK.replace("3, 5., 1.D0, 0", "3, 5,0, 1,0, 0,0")), "line 7", "decimal")
        self.refuses(self.deck() | {"loads": [{"on": {"nodes": [1]}, "force": [0, 0, 1]}]}, "several instances")


if __name__ == "__main__":
    unittest.main()
