"""A thickness sweep through ctypes: python3 sweep.py path/to/libhhj.so. Beam theory gives 4 P L³ / (E b t³)."""

import sys
from ctypes import CDLL, POINTER, Structure, byref, c_char, c_double, c_int, c_size_t, c_void_p, pointer, sizeof
from typing import Any


def struct(**fields: Any) -> Any:
    return type("Struct", (Structure,), {"_fields_": list(fields.items())})


def sized(kind: Any, **values: Any) -> Any:
    return kind(size=sizeof(kind), **values)


# The structs of hhj/hhj.h.
size, ints, vec3 = c_size_t, POINTER(c_int), c_double * 3
Selection = struct(nodes=ints, node_count=size, edges=ints, edge_count=size, cells=ints, cell_count=size, all=c_int)
Section = struct(size=size, thickness=c_double, young=c_double, poisson=c_double, density=c_double)
Support = struct(size=size, on=Selection, hold=c_int, normal=vec3, displacement=vec3, rotation=vec3)
Load = struct(size=size, on=Selection, type=c_int, vector=vec3, pressure=c_double)
Model = struct(
    size=size, nodes=POINTER(vec3), node_count=size, offsets=ints, cell_nodes=ints, cell_count=size,
    sections=POINTER(Section), section_count=size, supports=POINTER(Support), support_count=size,
    loads=POINTER(Load), load_count=size, cell_sections=ints,
)  # fmt: skip
Status = struct(size=size, code=c_int, place=c_int * 6, bytes_needed=size, message=c_char * 256)
Point = struct(size=size, position=vec3, displacement=vec3, normal=vec3, tensors=c_double * 24, von_mises=c_double)
CLAMPED, TOTAL_FORCE, BUFFER_TOO_SMALL = 15, 2, 5

hhj = CDLL(sys.argv[1])
section = sized(Section, young=2e11)
clamp = sized(Support, on=Selection(edges=(c_int * 2)(0, 3), edge_count=1), hold=CLAMPED)
force = sized(Load, on=Selection(edges=(c_int * 2)(1, 2), edge_count=1), type=TOTAL_FORCE, vector=(0, 0, 0.01))
model = sized(
    Model, nodes=(vec3 * 4)(vec3(0, 0, 0), vec3(1, 0, 0), vec3(1, 0.1, 0), vec3(0, 0.1, 0)), node_count=4,
    offsets=(c_int * 2)(0, 4), cell_nodes=(c_int * 4)(0, 1, 2, 3), cell_count=1, sections=pointer(section),
    section_count=1, supports=pointer(clamp), support_count=1, loads=pointer(force), load_count=1,
)  # fmt: skip

analysis, status, tip, buffer = c_void_p(), sized(Status), sized(Point), (c_char * 0)()
for section.thickness in (0.001, 0.002, 0.005, 0.01):
    while hhj.hhj_bind(byref(model), None, buffer, size(len(buffer)), byref(analysis), byref(status)):
        if status.code != BUFFER_TOO_SMALL:
            sys.exit(status.message.decode())
        buffer = (c_char * status.bytes_needed)()
    failed = hhj.hhj_advance(analysis, c_double(1), byref(status))
    if failed or hhj.hhj_probe(analysis, vec3(1, 0, 0), byref(tip), byref(status)):
        sys.exit(status.message.decode())
    beam = 4 * 0.01 / (2e11 * 0.1 * section.thickness**3)
    print(f"t = {section.thickness}: deflection {tip.displacement[2]:.5e}, beam theory {beam:.5e}")
    if not abs(tip.displacement[2] / beam - 1) < 1e-3:
        sys.exit("that is too far from beam theory")
