"""Reads the VTU files that this project writes, with the standard library alone."""

import array
import base64
import itertools
import zlib
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

Row = tuple[float, ...]


@dataclass
class State:
    points: list[Row]
    offsets: list[int]  # each cell has points of its own, up to its offset
    types: list[int]
    fields: dict[str, list[Row]]
    values: dict[str, float]  # the load factor, buckling factor or frequency
    cell_fields: dict[str, list[Row]]


def inflated(text: str) -> bytes:
    """The header is encoded apart from the blocks. It starts with their number, and ends with their sizes."""
    blocks = array.array("Q", base64.b64decode(text[:32]))[0]
    split = 4 * ((8 * (3 + blocks) + 2) // 3)
    ends = itertools.accumulate(array.array("Q", base64.b64decode(text[:split]))[3:], initial=0)
    data = base64.b64decode(text[split:])
    return b"".join(zlib.decompress(data[start:end]) for start, end in itertools.pairwise(ends))


def rows(element: ElementTree.Element, compressed: bool) -> list[Row]:
    code = {"Float64": "d", "Float32": "f", "Int64": "q", "UInt8": "B"}[element.attrib["type"]]
    text = element.text or ""
    numbers = array.array(code, inflated(text) if compressed else base64.b64decode(text)[8:])
    width = int(element.get("NumberOfComponents", 1))
    return [tuple(numbers[i : i + width]) for i in range(0, len(numbers), width)]


def read(path: Path) -> State:
    root = ElementTree.parse(path)

    def arrays(section: str) -> dict[str, list[Row]]:
        elements = root.iterfind(f".//{section}/DataArray")
        return {element.attrib["Name"]: rows(element, "compressor" in root.getroot().attrib) for element in elements}

    cells = {name: [int(row[0]) for row in values] for name, values in arrays("Cells").items()}
    values = {element.attrib["Name"]: float(element.text or "") for element in root.iterfind(".//FieldData/DataArray")}
    return State(
        arrays("Points")["position"], cells["offsets"], cells["types"], arrays("PointData"), values, arrays("CellData")
    )


def series(path: Path) -> list[Path]:
    """The files that a .pvd lists."""
    return [path.parent / entry.attrib["file"] for entry in ElementTree.parse(path).iterfind(".//DataSet")]
