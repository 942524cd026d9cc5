#include "base/json_input.hpp"

#include <cmath>
#include <nlohmann/json.hpp>
#include <set>

namespace hhj::io {
namespace {

using Json = nlohmann::ordered_json;

/// Builds the document. The library's own parser would let duplicate keys through, and search an object for each new
/// one.
class DocumentBuilder final : public nlohmann::json_sax<Json> {
public:
    DocumentBuilder(const std::string& file, Json& root) : file_(file), root_(root) {}

    bool null() override { return add(nullptr); }
    bool boolean(bool value) override { return add(value); }
    bool number_integer(number_integer_t value) override { return add(value); }
    bool number_unsigned(number_unsigned_t value) override { return add(value); }
    bool number_float(number_float_t value, const string_t& /*text*/) override { return add(value); }
    bool string(string_t& value) override { return add(std::move(value)); }
    bool binary(binary_t& /*value*/) override { return add(nullptr); }
    bool start_object(std::size_t /*size*/) override { return open(Json::object()); }
    bool start_array(std::size_t /*size*/) override { return open(Json::array()); }
    bool end_object() override { return close(); }
    bool end_array() override { return close(); }

    bool key(string_t& name) override {
        Level& level = levels_.back();
        level.key = name;
        if (!level.keys.insert(name).second) fail("duplicate key " + in_quotes(name));
        return true;
    }

    bool parse_error(std::size_t /*position*/, const std::string& /*token*/, const Json::exception& error) override {
        // Without the library's own prefix, and without the input that it quotes at length.
        std::string cause = error.what();
        cause = cause.substr(cause.find("] ") + 2, 300);
        std::replace_if(
            cause.begin(), cause.end(), [](char c) { return static_cast<unsigned char>(c) >= 0x7f; }, '?');
        throw Error(file_ + ": not valid JSON in UTF-8: " + cause);
    }

private:
    struct Level {
        Json value;
        std::set<std::string> keys = {};
        std::string key = {};
        std::vector<std::pair<std::string, Json>> members = {};
    };

    [[noreturn]] void fail(const std::string& cause) const {
        std::string path;
        for (const Level& level : std::span(levels_).first(levels_.size() - 1)) {
            if (level.keys.empty()) {
                path += '[' + std::to_string(level.value.size()) + ']';
            } else {
                path += (path.empty() ? "" : ".") + printable(level.key);
            }
        }
        throw Error(file_ + ": " + (path.empty() ? "" : path + ": ") + cause);
    }

    bool add(Json value) {
        if (levels_.empty()) {
            root_ = std::move(value);
        } else if (Level& level = levels_.back(); level.value.is_array()) {
            level.value.push_back(std::move(value));
        } else {
            level.members.emplace_back(level.key, std::move(value));
        }
        return true;
    }

    bool open(Json empty) {
        levels_.push_back({std::move(empty)});
        if (levels_.size() > max_json_depth) fail("nested deeper than the limit of " + std::to_string(max_json_depth));
        return true;
    }

    bool close() {
        Level level = std::move(levels_.back());
        levels_.pop_back();
        if (level.value.is_object())
            level.value = Json::object_t(std::make_move_iterator(level.members.begin()),
                                         std::make_move_iterator(level.members.end()));
        return add(std::move(level.value));
    }

    const std::string& file_;
    Json& root_;
    std::vector<Level> levels_;
};

std::string described(const Json& value) {
    if (value.is_string()) return "the text " + in_quotes(value.get_ref<const std::string&>());
    if (value.is_array()) return "a list of " + std::to_string(value.size());
    return value.is_object() ? "an object" : value.dump();
}

}  // namespace

JsonDocument::JsonDocument(std::string_view text, const std::string& file)
    : file_(std::make_shared<std::string>(file)) {
    // The parser would take a zero byte for the end, and drop the rest.
    if (text.find('\0') != std::string_view::npos)
        throw Error(file + ": not valid JSON in UTF-8: it holds a zero byte");
    root_ = std::make_unique<Json>();
    DocumentBuilder builder(file, *root_);
    Json::sax_parse(text, &builder);
}

JsonDocument::~JsonDocument() = default;

void JsonValue::expect(bool condition, const char* kind) const {
    if (condition) return;
    fail(std::string("expected ") + kind + ", found " + described(*value_));
}

bool JsonValue::is_object() const { return value_->is_object(); }
bool JsonValue::is_array() const { return value_->is_array(); }
bool JsonValue::is_text() const { return value_->is_string(); }
bool JsonValue::is_number() const { return value_->is_number(); }
bool JsonValue::is_boolean() const { return value_->is_boolean(); }

double JsonValue::number() const {
    expect(value_->is_number(), "a number");
    return value_->get<double>();
}

int JsonValue::integer(int least, int most) const {
    const double x = value_->is_number() ? number() : 0.5;
    if (x != std::floor(x) || x < least || x > most) {
        expect(false, ("a whole number from " + std::to_string(least) + " to " + std::to_string(most)).c_str());
    }
    return static_cast<int>(x);
}

bool JsonValue::boolean() const {
    expect(value_->is_boolean(), "true or false");
    return value_->get<bool>();
}

const std::string& JsonValue::text() const {
    expect(is_text(), "text in quotes");
    return value_->get_ref<const std::string&>();
}

Vec3 JsonValue::vector() const {
    expect(is_array() && value_->size() == 3, "a list of three numbers");
    const std::vector<JsonValue> items = elements();
    return {items[0].number(), items[1].number(), items[2].number()};
}

int JsonValue::choice(std::span<const std::string_view> choices) const {
    const auto found = std::find(choices.begin(), choices.end(), lower_case(text()));
    if (found == choices.end()) fail("unknown value " + in_quotes(text()) + suggestion(text(), choices));
    return static_cast<int>(found - choices.begin());
}

std::vector<JsonValue> JsonValue::elements() const {
    expect(is_array(), "a list");
    std::vector<JsonValue> items;
    items.reserve(value_->size());
    for (const Json& item : *value_) {
        items.emplace_back(item, Origin{origin_.file, origin_.place + '[' + std::to_string(items.size()) + ']'});
    }
    return items;
}

JsonValue JsonValue::member(std::string_view key, const Json& value) const {
    return {value, {origin_.file, origin_.place + (origin_.place.empty() ? "" : ".") + printable(key)}};
}

bool JsonValue::has(std::string_view key) const {
    expect(is_object(), "an object");
    return value_->contains(std::string(key));
}

JsonValue JsonValue::operator[](std::string_view key) const {
    if (!has(key)) fail("the key " + in_quotes(key) + " is missing");
    return member(key, value_->at(std::string(key)));
}

std::vector<std::pair<std::string, JsonValue>> JsonValue::members() const {
    expect(is_object(), "an object");
    std::vector<std::pair<std::string, JsonValue>> items;
    for (const auto& [key, value] : value_->get_ref<const Json::object_t&>())
        items.emplace_back(key, member(key, value));
    return items;
}

void JsonValue::allow_only(const std::vector<std::string_view>& keys) const {
    for (const auto& [key, value] : members()) {
        if (std::find(keys.begin(), keys.end(), key) == keys.end()) {
            fail("unknown key " + in_quotes(key) + suggestion(key, keys));
        }
    }
}

void JsonValue::expect_format(int format) const {
    const JsonValue given = (*this)["format"];
    if (given.number() != format) {
        given.fail("this release reads format " + std::to_string(format) + ", not " + exact_text(given.number()));
    }
}

}  // namespace hhj::io
