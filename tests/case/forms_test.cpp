// Files as people save them give the program's result for the clean file.
#include "case/cases.hpp"

namespace gemsem::test {
namespace {

const std::string clean_case = R"({
"title": "Ring",
"scatterers": [{"type": "split-ring", "centre": [-1.5, 0], "radius": "0.7^2", "half_opening": "pi/4"},
               {"type": "cylinder-array", "centres": "data/centres.csv", "radius": 0.25, "wall": "soft"}],
"incident": {"type": "plane-wave", "direction": "-0.5"},
"harmonic": {"omega": {"from": 1, "to": 2, "count": 2}, "fields": false},
"probes": {"points": [[0, 3]]}
}
)";
const std::string clean_centres = "x,y\n1.25,-0.5\n0.5,2\n";

std::string with_line_ends(const std::string& text, const std::string& end) {
    std::string result;
    for (const char c : text) result += c == '\n' ? end : std::string{c};
    return result;
}

/// From Latin-1.
std::string utf16(const std::string& text, bool big_endian) {
    std::string bytes;
    for (const char c : text) bytes += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
    return bytes;
}

/// The field at the probe, for each frequency.
struct Result {
    std::vector<double> values;

    Result(const Workspace& work, const std::string& folder) {
        const Table table = work.table(folder + "/harmonic.csv");
        for (const char* part : {"potential_real", "potential_imag"}) {
            values.insert(values.end(), {table.numbers(part).at(0), table.numbers(part).at(1)});
        }
    }

    /// To rounding.
    bool operator==(const Result& other) const {
        return std::equal(values.begin(), values.end(), other.values.begin(),
                          [](double a, double b) { return std::abs(a - b) < 1e-13; });
    }
};

/// The case lies in another folder than the one that the program is run in.
Result result_of(const Workspace& work, const std::string& text, const std::string& centres, Words command = {}) {
    work.write("study/case.json", text);
    work.write("study/data/centres.csv", centres);
    command.insert(command.end(), {program, "run", "study/case.json", "--out", "out", "--no-report", "--threads", "1"});
    const Outcome outcome = work.execute(command);
    INFO(outcome.err);
    REQUIRE(outcome.status == 0);
    return {work, "out"};
}

const Result& clean_result() {
    static const Result result = result_of(Workspace(), clean_case, clean_centres);
    return result;
}

}  // namespace

TEST_CASE("the comparison notices a small change in either file") {
    CHECK(result_of(Workspace(), changed(clean_case, "-0.5", "0.5"), clean_centres) != clean_result());
    CHECK(result_of(Workspace(), clean_case, changed(clean_centres, "1.25", "1.2500001")) != clean_result());
}

TEST_CASE("case files as people write them") {
    const auto edit = [](const std::string& from, const std::string& to) { return changed(clean_case, from, to); };
    const std::map<std::string, std::string> forms{
        {"byte-order mark", "\xef\xbb\xbf" + clean_case},
        {"UTF-16LE", "\xff\xfe" + utf16(clean_case, false)},
        {"UTF-16BE without a mark", utf16(clean_case, true)},
        {"CRLF", with_line_ends(clean_case, " // note\r\n")},
        {"CR", with_line_ends(clean_case, " // note\r")},
        {"comments", edit(R"("Ring",)", "\"http://a /* b\", /* \"c\": [\n */ // it's \"d\n")},
        {"trailing commas", edit("[[0, 3]]}", "[[0, 3, ], ], }, // last")},
        {"letter case", changed(changed(edit("split-ring", "Split-Ring"), "soft", "SOFT"), "plane-wave", "Plane-wave")},
        {"center", changed(edit(R"("centre")", R"("center")"), R"("centres")", R"("centers")")},
        {"a count with a point", edit(R"("count": 2)", R"("count": 2.0)")},
        {"**", edit("^", "**")},
        {"typographic minus", changed(edit("-0.5", "\u22120.5"), "-1.5", "\u22121.5")},
        {"typographic pi", edit("pi/4", "\u03c0\u00a0/\u00a04")},
        {"a Windows path", edit("data/", "data\\\\")},
        {"a schema", edit("{", R"({"$schema": "schema.json", "format": 1.0,)")},
    };
    for (const auto& [name, text] : forms) {
        INFO(name);
        CHECK(result_of(Workspace(), text, clean_centres) == clean_result());
    }
}

TEST_CASE("a title keeps its accents in any encoding") {
    const std::string latin = changed(clean_case, "Ring", "R\xe9sonateur");
    for (const std::string& text : {latin, "\xfe\xff" + utf16(latin, true)}) {
        const Workspace work;
        CHECK(result_of(work, text, clean_centres) == clean_result());
        CHECK(work.document("out/case.json").text("title") == "R\u00e9sonateur");
    }
}

TEST_CASE("CSV files as people save them") {
    const std::map<std::string, std::string> forms{
        {"no header, no last line end", "1.25,-0.5\n0.5,2"},
        {"byte-order mark",
         "\xef\xbb\xbf"
         "1.25,-0.5\r\n0.5,2\r\n"},
        {"UTF-16 with tabs", "\xff\xfe" + utf16("x\ty\r\n1.25\t-0.5\r\n0.5\t2\r\n", false)},
        {"a legacy code page", "L\xe4nge;H\xf6he\n1.25;-0.5\n0.5;2\n"},
        {"semicolons with decimal commas", "sep=;\nx;y\n1,250;-0,5\n0,5;2\n"},
        {"tabs with decimal commas", "1,25\t-0,5\n0,5\t2\n"},
        {"spaces with decimal commas", "1,25 -0,5\n0,5 2,0\n"},
        {"quoted decimal commas", "\"x\",\"y\"\n\"1,25\",\"-0,5\"\n\"0,5\",\"2\"\n"},
        {"a title and empty rows", "Posts, run 3, 2024\n\nx,y,\n1.25,-0.5,\n,,\n\n0.5,2,\n\n"},
        {"a title alone", "Survey 7 of the posts\n1.25,-0.5\n0.5,2\n"},
        {"a row of units", "y,x\nm,m\n-0.5,1.25\n2,0.5\n"},
        {"spaces in the title and the headings", "Posts in x and y\ny (m) x (m)\n-0.5 1.25\n2 0.5\n"},
        {"NumPy", "# y x\n-5.000000000000000000e-01 1.250000000000000000e+00\n2.0e+00   5.0e-01\n"},
        {"pandas", ",name,Y (m),X (m)\n0,\"a, b\",-0.5,1.25\n1,c,2,0.5\n"},
        {"signs and exponents", "+1.25D0 , \u22120.5\n.5 , 2.\n"},
    };
    for (const auto& [name, centres] : forms) {
        INFO(name);
        CHECK(result_of(Workspace(), clean_case, centres) == clean_result());
    }
}

TEST_CASE("a heading with a unit that is not converted gets a warning") {
    for (const auto& [headings, warned] : {std::pair{"x (mm),y (mm)", true}, {"x [m],y [m]", false}}) {
        const Workspace work;
        CHECK(result_of(work, clean_case, std::string(headings) + "\n1.25,-0.5\n0.5,2\n") == clean_result());
        CHECK(work.summary().has_warning("case") == warned);
    }
}

TEST_CASE("a locale with a decimal comma changes nothing") {
    const Workspace work;
    work.write("comma", "LC_NUMERIC\ndecimal_point \",\"\nthousands_sep \".\"\ngrouping 3\nEND LC_NUMERIC\n");
    work.execute({"localedef", "--force", "--inputfile", "comma", "./de_XX"});
    const Words german{"env", "-u", "LC_ALL", "LOCPATH=" + work.path().string(), "LANG=C", "LC_NUMERIC=de_XX"};
    Words probe = german;
    probe.insert(probe.end(), {"printf", "%.1f", "1"});
    if (work.execute(probe).out != "1,0") {
        WARN("localedef cannot make a locale on this machine");
        return;
    }
    CHECK(result_of(work, clean_case, clean_centres, german) == clean_result());
}

TEST_CASE("a saved case repeats its run from another folder, without the original files") {
    const Workspace work;
    result_of(work, clean_case, clean_centres);
    std::filesystem::remove_all(work.path("study"));
    std::filesystem::rename(work.path("out"), work.path("moved"));
    REQUIRE(work.gemsem({"run", "moved/case.json", "--out", "again", "--no-report", "--threads", "1"}).status == 0);
    CHECK(Result(work, "again") == clean_result());
}

}  // namespace gemsem::test
