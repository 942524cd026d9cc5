// Which cards and parameters are read, skipped and refused.
#include "formats/abaqus/model.hpp"

namespace hhj::io::abaqus {
namespace {

using Words = std::vector<std::string_view>;

/// Among them are those that only set up a solver.
const std::map<std::string, Words>& known_parameters() {
    static const std::map<std::string, Words> known{
        {"amplitude", {"name", "time", "definition", "value", "smooth", "fixedinterval", "begin", "shiftx", "shifty"}},
        {"boundary", {"op", "amplitude", "type", "fixed", "loadcase"}},
        {"buckle", {"eigensolver", "solver"}},
        {"cload", {"op", "amplitude", "follower"}},
        {"coupling", {"constraintname", "refnode", "surface", "orientation"}},
        {"density", {}},
        {"distributing", {"weightingmethod", "coupling", "rotationalcoupling"}},
        {"distributingcoupling", {"elset"}},
        {"dload", {"op", "amplitude", "follower", "constantresultant", "orientation"}},
        {"dsload", {"op", "amplitude", "follower", "constantresultant", "orientation"}},
        {"elastic", {"type", "moduli"}},
        {"endloadcase", {}},
        {"endstep", {}},
        {"equation", {}},
        {"expansion", {"type", "zero"}},
        {"failstress", {}},
        {"frequency",
         {"eigensolver", "solver", "storage", "normalization", "acousticcoupling", "sim", "global", "cycmpc",
          "dampingprojection"}},
        {"initialconditions", {"type"}},
        {"kinematic", {}},
        {"kinematiccoupling", {"refnode", "orientation"}},
        {"loadcase", {"name"}},
        {"mass", {"elset", "alpha", "composite"}},
        {"material", {"name"}},
        {"mpc", {}},
        {"nodalthickness", {}},
        {"orientation", {"name", "system", "definition"}},
        {"rigidbody", {"refnode", "rotnode", "nset", "elset", "pinnset", "tienset", "position"}},
        {"rotaryinertia", {"elset", "orientation", "alpha", "composite"}},
        {"shellgeneralsection",
         {"elset", "material", "composite", "orientation", "offset", "nodalthickness", "symmetric", "density", "layup",
          "controls", "poisson", "zero"}},
        {"shellsection",
         {"elset", "material", "composite", "orientation", "offset", "nodalthickness", "symmetric", "density", "layup",
          "controls", "poisson", "sectionintegration", "temperature"}},
        {"spring", {"elset", "orientation"}},
        {"static", {"riks", "solver", "direct", "stabilize", "allsdtol", "continue", "factor", "timereset"}},
        {"step",
         {"name", "nlgeom", "perturbation", "inc", "incf", "amplitude", "extrapolation", "unsymm", "solver",
          "convertsdi"}},
        {"surface", {"name", "type", "internal", "trim"}},
        {"temperature", {"op", "amplitude"}},
        {"tie", {"name", "positiontolerance", "adjust", "type", "norotation", "nothickness"}},
        {"transform", {"nset", "type"}},
        {"transverseshear", {}},
        {"transverseshearstiffness", {}}};
    return known;
}

bool starts_with_any(const std::string& name, const Words& starts) {
    return std::ranges::any_of(starts, [&](std::string_view start) { return name.starts_with(start); });
}

}  // namespace

bool check_parameters(DeckCard& card, Problems& problems) {
    const auto found = known_parameters().find(card.name);
    if (found == known_parameters().end()) return false;
    std::map<std::string, std::string> parameters;
    for (const auto& [written, value] : card.parameters) {
        if (const std::string_view full = spelt_out(written, found->second); !full.empty()) {
            parameters[std::string(full)] = value;
        } else if (!written.empty()) {
            problems.add(card.origin, card.title + " has the parameter " + in_quotes(written) + ", which is not read");
        }
    }
    card.parameters = std::move(parameters);
    return true;
}

bool is_skipped(const Card& card) {
    static const std::set<std::string> names{"conductivity",
                                             "contactfile",
                                             "contactoutput",
                                             "contactprint",
                                             "controls",
                                             "damping",
                                             "elementoutput",
                                             "elfile",
                                             "elprint",
                                             "energyfile",
                                             "energyoutput",
                                             "energyprint",
                                             "faceprint",
                                             "failstrain",
                                             "fileformat",
                                             "incrementationoutput",
                                             "integratedoutput",
                                             "latentheat",
                                             "modaldamping",
                                             "modalfile",
                                             "modaloutput",
                                             "modalprint",
                                             "monitor",
                                             "nodefile",
                                             "nodeoutput",
                                             "output",
                                             "physicalconstants",
                                             "preprint",
                                             "print",
                                             "restart",
                                             "sectioncontrols",
                                             "sectionfile",
                                             "sectionprint",
                                             "solutiontechnique",
                                             "solvercontrols",
                                             "specificheat",
                                             "surfaceinteraction",
                                             "surfacebehavior",
                                             "friction",
                                             "timepoints",
                                             "hourglassstiffness"};
    return names.contains(card.name);
}

std::string refusal_of(const Card& card) {
    const std::pair<Words, const char*> causes[] = {
        {{"contact", "gap", "clearance"}, "contact is not modelled"},
        {{"plastic", "deformationplasticity", "hyper", "creep", "visco", "usermaterial", "damage", "concrete",
          "drucker", "mohr", "cyclichardening", "ratedependent"},
         "only linear elastic materials are modelled"},
        {{"beam", "frame"}, "beams are not modelled"},
        {{"solidsection", "membranesection", "cohesivesection", "gasketsection"}, "only shells are modelled"},
        {{"dynamic", "modaldynamic", "steadystate", "responsespectrum", "randomresponse", "complexfrequency"},
         "dynamics are not modelled"},
        {{"heattransfer", "coupledtemp", "uncoupledtemp", "film", "radiate", "dflux", "cflux"},
         "the flow of heat is not modelled"},
        {{"imperfection"},
         R"(another program's files are not read; convert the deck without it, and give the analysis an "imperfection")"}};
    if (is_generator(card)) return card.title + std::string(generator_refusal);
    for (const auto& [starts, cause] : causes) {
        if (starts_with_any(card.name, starts)) return card.title + ": " + cause;
    }
    return card.title + (known_parameters().contains(card.name) ? " does not belong here" : " is not read");
}

}  // namespace hhj::io::abaqus
