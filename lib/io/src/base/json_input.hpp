// JSON as input: nothing is converted or dropped silently, and every error names its place.
#pragma once

#include <memory>
#include <nlohmann/json_fwd.hpp>

#include "base/origin.hpp"
#include "base/text_input.hpp"

namespace hhj::io {

inline constexpr int max_json_depth = 32;

/// A value in a document, which must outlive it. Every accessor throws `Error` for a value of another kind.
class JsonValue {
public:
    JsonValue(const nlohmann::ordered_json& value, Origin origin) : value_(&value), origin_(std::move(origin)) {}

    [[noreturn]] void fail(const std::string& cause) const { origin_.fail(cause); }

    bool is_object() const;
    bool is_array() const;
    bool is_text() const;
    bool is_number() const;
    bool is_boolean() const;

    double number() const;
    int integer(int least, int most) const;
    bool boolean() const;
    const std::string& text() const;
    Vec3 vector() const;

    /// The index of the text among the choices, in any case.
    int choice(std::span<const std::string_view> choices) const;

    std::vector<JsonValue> elements() const;

    bool has(std::string_view key) const;
    JsonValue operator[](std::string_view key) const;
    std::vector<std::pair<std::string, JsonValue>> members() const;
    void allow_only(const std::vector<std::string_view>& keys) const;

    /// Fails unless the key "format" has this number.
    void expect_format(int format) const;

    const Origin& origin() const { return origin_; }

private:
    void expect(bool condition, const char* kind) const;
    JsonValue member(std::string_view key, const nlohmann::ordered_json& value) const;

    const nlohmann::ordered_json* value_;
    Origin origin_;
};

class JsonDocument {
public:
    /// Refuses duplicate keys, and nesting beyond `max_json_depth`.
    JsonDocument(std::string_view text, const std::string& file);
    JsonDocument(const JsonDocument&) = delete;
    JsonDocument& operator=(const JsonDocument&) = delete;
    ~JsonDocument();

    JsonValue root() const { return {*root_, {file_}}; }

private:
    std::shared_ptr<const std::string> file_;
    std::unique_ptr<nlohmann::ordered_json> root_;
};

}  // namespace hhj::io
