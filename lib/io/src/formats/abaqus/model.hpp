// Reads the cards of an Abaqus or CalculiX deck beyond its mesh. docs/decks.md lists them, and where the two programs
// differ.
#pragma once

#include "description/nodal_model.hpp"
#include "formats/abaqus/placed_deck.hpp"

namespace hhj::io::abaqus {

/// A card as one of the instances has it, with the cards that belong to it.
struct PlacedCard {
    const DeckCard& card;
    int instance = 0;
    std::vector<const DeckCard*> options = {};

    [[noreturn]] void fail(const std::string& cause) const { card.origin.fail(card.title + ' ' + cause); }
    bool has(const std::string& key) const { return card.has(key); }
    std::string word(const std::string& key) const { return keyword(card.value(key)); }
    std::string required(const std::string& key) const;
    double number(const std::string& key, double otherwise) const;
    const Fields& line(std::size_t index) const;
};

struct Orientation {
    Axes axes;
    int axis = -1;  ///< of the further rotation, if the card names one
    double degrees = 0;

    Triad at(const Vec3& point) const;
};

/// A cell's face, or one of its sides.
struct Face {
    int cell = 0;
    int side = -1;
    int sign = 0;  ///< 1 for the face that the normal points out of, -1 for the other, and 0 if neither is named
};

struct DeckSurface {
    std::vector<Face> faces;
    std::vector<int> nodes;
    std::vector<double> weights;  ///< of a surface of nodes
};

struct Amplitude {
    std::vector<std::pair<double, double>> points;
    bool is_smooth = false;
    bool counts_total_time = false;

    double at(double time) const;
};

/// What the cards share.
class Deck {
public:
    explicit Deck(PlacedDeck& of);

    PlacedDeck& placed;
    NodalModel model;
    bool is_abaqus = false;  ///< else CalculiX's meanings hold
    Problems for_heat;       ///< what matters only under heat

    std::map<std::string, PlacedCard> materials;
    std::map<std::string, Amplitude> amplitudes;
    std::map<int, Axes> node_axes;
    std::map<int, double> node_thicknesses;
    std::map<int, std::array<double, 2>> initial_temperatures;  ///< each with its gradient
    std::map<int, int>
        turned_nodes;  ///< CalculiX has the rotations of a rigid body as the displacements of another node
    std::map<const PlacedDeck::Element*, int> mass_of;
    std::set<const PlacedDeck::Element*> given_properties;  ///< the springs and masses that have theirs

    void define_orientation(const PlacedCard& card);
    void define_surface(const PlacedCard& card);
    const Orientation& orientation(const std::string& name, int instance, const Origin& origin) const;
    const DeckSurface& surface(std::string_view name, int instance, const Origin& origin) const;

    /// Those of the card's ORIENTATION, or the global ones.
    Triad axes_of(const PlacedCard& card, const Vec3& point) const;
    Axes axes_at(int node) const { return node_axes.contains(node) ? node_axes.at(node) : Axes{}; }
    std::array<double, 2> initial_temperature(int node) const {
        return initial_temperatures.contains(node) ? initial_temperatures.at(node) : std::array<double, 2>{};
    }

    /// The node that has this dof, and which of its six it is.
    std::pair<int, int> dof_of(int node, int component) const;

    std::vector<int> nodes(std::string_view name, const PlacedCard& card, const Origin& origin) {
        return placed.nodes_named(name, card.instance, origin);
    }
    int one_node(std::string_view name, const PlacedCard& card, const Origin& origin);

    /// Of the card's ELSET.
    std::vector<const PlacedDeck::Element*> elements(const PlacedCard& card) {
        return placed.elements_named(card.required("elset"), card.instance, card.card.origin);
    }
    std::string type_of(const PlacedDeck::Element& element) const {
        return lower_case(placed.blocks[element.block].first);
    }

    /// At the cell's first nodes, or one for all.
    std::vector<double> thicknesses_of(int cell) const;

private:
    using ScopedName = std::pair<int, std::string>;
    ScopedName find_name(std::string name, int instance) const;

    std::map<ScopedName, Orientation> orientations_;
    std::map<ScopedName, DeckSurface> surfaces_;
};

// Each of these reads one card.
void read_amplitude(Deck& deck, const PlacedCard& card);
void read_transform(Deck& deck, const PlacedCard& card);
void read_nodal_thickness(Deck& deck, const PlacedCard& card);
void read_initial_conditions(Deck& deck, const PlacedCard& card);
void read_section(Deck& deck, const PlacedCard& card);
void read_rigid_body(Deck& deck, const PlacedCard& card);
void read_coupling(Deck& deck, const PlacedCard& card);
void read_kinematic_coupling(Deck& deck, const PlacedCard& card);
void read_distributing_coupling(Deck& deck, const PlacedCard& card);
void read_mpc(Deck& deck, const PlacedCard& card);
void read_tie(Deck& deck, const PlacedCard& card);
void read_equation(Deck& deck, const PlacedCard& card);
void read_spring(Deck& deck, const PlacedCard& card);
void read_mass(Deck& deck, const PlacedCard& card);

/// Spells out a card's parameters, and adds a problem for each that we cannot honour. False for a card that is not
/// read.
bool check_parameters(DeckCard& card, Problems& problems);

/// Whether it asks for output, or sets up the solver, and so leaves the answer as it is.
bool is_skipped(const Card& card);

/// Why any other card is refused.
std::string refusal_of(const Card& card);

/// `before` are the *BOUNDARY cards of the model, and `steps` all cards from the first *STEP on.
void read_steps(Deck& deck, const std::vector<PlacedCard>& before, std::span<DeckCard> steps);

}  // namespace hhj::io::abaqus
