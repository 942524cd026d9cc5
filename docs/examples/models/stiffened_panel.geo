// A panel 1200 x 900 with two flat stiffeners 60 high, in millimetres:  gmsh -2 stiffened_panel.geo
For i In {0:3}
  Point(1 + i) = {0, 300 * i, 0};
EndFor
Point(5) = {0, 300, 60};
Point(6) = {0, 600, 60};
For i In {1:3}
  Line(i) = {i, i + 1};
EndFor
Line(4) = {2, 5};
Line(5) = {3, 6};
Transfinite Curve{1:3} = 4;
Transfinite Curve{4, 5} = 2;

// Extruded together, skin and stiffeners share their nodes. Each curve gives four entities, the second its surface.
made[] = Extrude {1200, 0, 0} { Curve{1:5}; Layers{12}; Recombine; };
Physical Surface("skin") = {made[1], made[5], made[9]};
Physical Surface("stiffeners") = {made[13], made[17]};
