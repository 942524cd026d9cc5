"""Writes small decks of our own, and runs them."""

import json

import jsonschema
from command import DOCS, CommandTest, run

SCHEMA = jsonschema.Draft202012Validator(json.loads((DOCS / "model.schema.json").read_text()))


class Mesh:
    """Nodes by number, and cells by number with their nodes."""

    def __init__(self, nodes, cells):
        self.nodes, self.cells = nodes, cells

    @classmethod
    def grid(cls, nu, nv, surface, order=1, triangles=False):
        """Nodes that fall on one place are one, so that a tube closes."""
        nodes, numbers, cells = {}, {}, {}

        def node(i, j):
            point = surface(i / (order * nu), j / (order * nv))
            number = numbers.setdefault(tuple(round(x, 9) + 0.0 for x in point), len(numbers) + 1)
            return nodes.setdefault(number, point) and number

        outlines = (
            [((0, 0), (1, 0), (1, 1)), ((0, 0), (1, 1), (0, 1))] if triangles else [((0, 0), (1, 0), (1, 1), (0, 1))]
        )
        for i in range(nu):
            for j in range(nv):
                for outline in outlines:
                    corners = [(order * (i + a), order * (j + b)) for a, b in outline]
                    pairs = zip(corners, corners[1:] + corners[:1], strict=True)
                    middles = [((a + c) // 2, (b + d) // 2) for (a, b), (c, d) in pairs] if order == 2 else []
                    cells[len(cells) + 1] = [node(*at) for at in corners + middles]
        return cls(nodes, cells)

    @classmethod
    def of(cls, inline):
        nodes = {index + 1: tuple(point) for index, point in enumerate(inline["nodes"])}
        return cls(nodes, {index + 1: [node + 1 for node in cell] for index, cell in enumerate(inline["cells"])})

    def where(self, **at):
        return [
            n for n, point in self.nodes.items() if all(abs(point["xyz".index(k)] - v) < 1e-6 for k, v in at.items())
        ]

    def at(self, **at):
        (node,) = self.where(**at)
        return node

    def sides(self, nodes):
        """Each as its cell, its number from 1, and its nodes: the ends, and any middle."""
        for number, cell in self.cells.items():
            corners = 3 if len(cell) % 3 == 0 else 4
            for i in range(corners):
                own = [cell[i], cell[(i + 1) % corners], *cell[corners + i : corners + i + 1]]
                if set(own) <= set(nodes):
                    yield number, i + 1, own

    def shares(self, nodes, intensity=lambda point: 1):
        """The consistent nodal values of a load that is linear along each straight side."""
        shares = dict.fromkeys(nodes, 0.0)
        for _, _, own in self.sides(nodes):
            a, b = (self.nodes[n] for n in own[:2])
            length = sum((p - q) ** 2 for p, q in zip(a, b, strict=True)) ** 0.5
            p, q = intensity(a), intensity(b)
            values = (2 * p + q, p + 2 * q) if len(own) == 2 else (p, q, 2 * (p + q))
            for node, value in zip(own, values, strict=True):
                shares[node] += length * value / 6
        return shares

    def inp(self, types=None):
        types = {3: "S3", 4: "S4", 6: "S6", 8: "S8R"} | (types or {})
        text = "*NODE, NSET=NALL\n" + "".join(row(n, *point) for n, point in self.nodes.items())
        for count, name in types.items():
            rows = [row(n, *cell) for n, cell in self.cells.items() if len(cell) == count]
            text += f"*ELEMENT, TYPE={name}, ELSET=EALL\n" + "".join(rows) if rows else ""
        return text

    def bdf(self, tail=()):
        names = {3: "CTRIA3", 4: "CQUAD4", 6: "CTRIA6", 8: "CQUAD8"}
        text = "".join(card("GRID", n, "", *map(float, point), "") for n, point in self.nodes.items())
        return text + "".join(card(names[len(cell)], n, 1, *cell, *tail) for n, cell in self.cells.items())


def row(*fields):
    return ", ".join(f"{field:.12g}" if isinstance(field, float) else str(field) for field in fields) + "\n"


def nset(name, nodes):
    return f"*NSET, NSET={name}\n" + "".join(map(row, nodes))


def card(name, *fields):
    """In free fields, eight to a line."""
    texts = [f"{field:.9E}" if isinstance(field, float) else str(field) for field in fields]
    return name + "," + "\n+,".join(",".join(texts[i : i + 8]) for i in range(0, len(texts), 8)) + "\n"


def step(*cards, head="", procedure="*STATIC"):
    return f"*STEP{head}\n{procedure}\n" + "".join(text.rstrip("\n") + "\n" for text in cards) + "*END STEP\n"


def bdf(bulk, control="SPC = 1\nLOAD = 1", sol=101):
    return f"SOL {sol}\nCEND\n{control}\nBEGIN BULK\n{bulk}ENDDATA\n"


def moved(result, node, case=-1):
    return result["cases"][case]["steps"][-1]["probes"][str(node)]["displacement"]


def final(result, case=-1):
    return result["cases"][case]["steps"][-1]


def remarks(result):
    return " ".join(text for part in (result, *result["cases"]) for text in part["notes"] + part["warnings"])


class DeckTest(CommandTest):
    def save(self, text, name=None):
        path = self.folder / (name or ("job.bdf" if "BEGIN BULK" in text else "job.inp"))
        path.write_text(text)
        return path

    def run_deck(self, text, *nodes, status=0, flags=()):
        """Every deck is converted too, and its model must give the same."""
        path, model = self.save(text), self.folder / "converted.json"
        probes = [word for node in nodes for word in ("--node", node)]
        done = run("hhjshell", "solve", path, "--json", "-", *probes, *flags)
        self.assertEqual(done.returncode, status, done.stderr)
        result = json.loads(done.stdout)
        self.assertEqual(run("hhjshell", "convert", path, model, *probes).returncode, 0)
        written = json.loads(model.read_text())
        SCHEMA.validate(written | {"mesh": "too slow to validate"} if len(written["mesh"]["cells"]) > 10 else written)
        done = run("hhjshell", "solve", model, "--json", "-")
        self.assertEqual(done.returncode, 0, done.stderr)
        solved = [case for case in result["cases"] if case["status"] == "converged"]
        for own, again in zip(solved, json.loads(done.stdout)["cases"], strict=True):
            figures = [
                [s["energy"] for s in c["steps"][-1:]] + c["buckling_factors"] + c["frequencies"] for c in (own, again)
            ]
            for a, b in zip(*figures, strict=True):
                self.assertLessEqual(abs(a - b), 1e-7 * abs(a) + 1e-20)
        return result

    def refuses_deck(self, text, *words, flags=()):
        self.assert_refused(run("hhjshell", "solve", self.save(text), *flags), words)


class StripTest(DeckTest):
    """A cantilever 10 x 1, with the nodes of its free end."""

    def setUp(self):
        super().setUp()
        self.use_grid()

    def use_grid(self, order=1, triangles=False):
        self.mesh = Mesh.grid(10, 2, lambda u, v: (10 * u, v, 0), order, triangles)
        self.end, self.tip = self.mesh.where(x=10), self.mesh.at(x=10, y=0.5)
