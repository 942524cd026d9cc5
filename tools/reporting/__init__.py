"""Turns the suite's JSON and VTU files into a page. It computes no mechanics of its own."""
