// Half of the Scordelis-Lo roof, from its middle to one end:  gmsh -2 roof.geo
R = 25; L = 25; a = 40 * Pi / 180;
Point(1) = {0, 0, 0};
Point(2) = {-R * Sin(a), 0, R * Cos(a)};
Point(3) = {R * Sin(a), 0, R * Cos(a)};
Circle(1) = {2, 1, 3};
Transfinite Curve{1} = 13;
made[] = Extrude {0, L, 0} { Curve{1}; Layers{6}; Recombine; };

Physical Surface("roof") = {made[1]};
Physical Curve("end") = {made[0]};
Mesh.ElementOrder = 2;
