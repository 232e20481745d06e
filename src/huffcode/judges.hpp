// Well-known exercises: each reads its judge's input and writes exactly its output.
#pragma once

#include <ostream>

#include "huffcode/input/source.hpp"
#include "text/command_line.hpp"

namespace huff::teach {

using Judge = void (*)(Source& input, std::ostream& out);

void judge_calpoly(Source& input, std::ostream& out);
void judge_nthu(Source& input, std::ostream& out);
void judge_ucmerced(Source& input, std::ostream& out);
void judge_codeabbey(Source& input, std::ostream& out);

inline constexpr std::array<text::Named<Judge>, 4> kJudges{{
    {"calpoly", judge_calpoly},
    {"nthu", judge_nthu},
    {"ucmerced", judge_ucmerced},
    {"codeabbey", judge_codeabbey},
}};

}  // namespace huff::teach
