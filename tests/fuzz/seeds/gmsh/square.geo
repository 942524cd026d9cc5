// tools/fuzz meshes this in each format.
Point(1) = {0, 0, 0};
line[] = Extrude {1, 0, 0} { Point{1}; Layers{1}; };
face[] = Extrude {0, 1, 0} { Curve{line[1]}; Layers{1}; };
Physical Point("corner") = {1};
Physical Curve("edge") = {line[1]};
Physical Surface("face") = {face[1]};
Mesh.ElementOrder = 3;
Mesh.SecondOrderIncomplete = 1;
