// A quarter of a shallow cylindrical panel:  gmsh -2 hinged_roof.geo
R = 2540;
Point(1) = {0, 0, -R};
Point(2) = {0, 0, 0};
Point(3) = {R * Sin(0.1), 0, R * Cos(0.1) - R};
Circle(1) = {2, 1, 3};
Transfinite Curve{1} = 5;
made[] = Extrude {0, 254, 0} { Curve{1}; Layers{4}; Recombine; };

Physical Surface("panel") = {made[1]};
Physical Curve("hinge") = {made[2]};
Physical Point("centre") = {2};
Mesh.ElementOrder = 2;
