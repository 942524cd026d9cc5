#include "hhj/status.hpp"

#include <array>

#include "support/checks.hpp"
#include "support/extras.hpp"

namespace hhj {
namespace {

/// Appends to a message, and drops what does not fit.
class Writer {
public:
    explicit Writer(Message& message) : message_(message) {}

    void text(const char* text) {
        for (; *text != '\0'; ++text) character(*text);
    }

    void number(std::size_t value) {
        std::size_t power = 1;
        while (value / power >= 10) power *= 10;
        for (; power > 0; power /= 10) character(static_cast<char>('0' + value / power % 10));
    }

    void index(const char* name, int value) {
        if (value < 0) return;
        text(empty() ? "" : ", ");
        text(name);
        number(static_cast<std::size_t>(value));
    }

    bool empty() const { return length_ == 0; }

private:
    void character(char c) {
        if (length_ + 1 < sizeof(message_.text)) message_.text[length_++] = c;
    }

    Message& message_;
    std::size_t length_ = 0;
};

}  // namespace

// Each of the many calls would otherwise fill in a whole status.
[[gnu::noinline]] Status detail::invalid_model(const char* cause) { return {Code::invalid_model, cause}; }
[[gnu::noinline]] Status detail::invalid_model(const char* cause, const Place& place) {
    return {Code::invalid_model, cause, place};
}

const char* version() { return HHJ_VERSION; }

Message Status::message() const {
    Message result;
    Writer out(result);
    out.index("section ", place.section);
    out.index("support ", place.support);
    out.index("load ", place.load);
    for (const Entry& entry : std::array{place.entry, place.other}) {
        static constexpr const char* names[] = {"", "support ", "tie ", "equation ", "spring ", "mass ", "cut "};
        if (detail::with_extras && entry.kind != Entry::none && entry.kind <= Entry::cut)
            out.index(names[entry.kind], entry.index);
    }
    out.index("cell ", place.cell);
    out.index("node ", place.node);
    out.index("row ", place.row);
    if (place.direction >= 0 && place.direction < 4) {
        static constexpr const char* names[] = {"direction x", "direction y", "direction z", "rotation of an edge"};
        out.text(out.empty() ? "" : ", ");
        out.text(names[place.direction]);
    }
    out.text(out.empty() ? "" : ": ");
    out.text(cause);
    if (code == Code::buffer_too_small) {
        out.text("; ");
        out.number(bytes_needed);
        out.text(" bytes are needed");
    }
    return result;
}

}  // namespace hhj
