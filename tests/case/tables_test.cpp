// Tables in text, as spreadsheets, oscilloscopes and catalogues of aerofoils have them.
#include "case/data_files.hpp"

namespace gemsem::test {
namespace {

const std::vector<Point> trace{{-0.002, 0.1}, {-0.001, 0.25}, {0, 0.4}, {0.001, 0.15}};

/// The rows of x + 10 y + x^2 y^2 on 5 by 4 points of the domain, each after `before(y)`.
template <class Before>
std::string matrix_text(char separator, Before before) {
    std::string text;
    for (const double y : {-1.0, -1.0 / 3, 1.0 / 3, 1.0}) {
        text += before(y);
        for (const double x : {-2, -1, 0, 1, 2}) text += fmt::format("{}{}", x + 10 * y + x * x * y * y, separator);
        text.back() = '\n';
    }
    return text;
}

}  // namespace

TEST_CASE("a cell in quotes may run over several lines") {
    CHECK(same_points(WithFile("\"y\n(m)\",\"x\n(m)\"\n0,1\n3,2\n").points(), {{1, 0}, {2, 3}}));
    CHECK(same_points(WithFile("x,y,note\n0,0,\"was at\n7,7,\"\"before\"\"\"\n3,0,kept\n").points(), {{0, 0}, {3, 0}}));
    // An inch mark, or a quote that never closes, swallows nothing.
    CHECK(same_points(WithFile("\"Pipes\nx,y,size\n0,0,5\" pipe\n3,0,6\" pipe\n").points(), {{0, 0}, {3, 0}}));
    CHECK_THROWS_WITH(WithFile("x,y,note\n0,0,\"a\nb\"\n3,,c\n").points(), says("f:4: y is missing"));
}

TEST_CASE("a row of totals gets a warning that names it") {
    for (const char* row : {"Total,4,-3", "Mean:,2,-1.5", "Yhteensä,4,-3", ",4,-3"}) {
        WithFile file(std::string("name,x,y\nnorth,1,2\nsouth,3,-5\n") + row);
        CHECK(file.points().size() == 3);
        CHECK(contains(file.warnings, "on line 4"));
    }
    WithFile square("name,x,y\na,0,0\nsummit,0,1\nc,1,0\nd,1,1\n");
    square.points();
    CHECK(square.warnings.empty());
}

TEST_CASE("aerofoils in Selig's and in Lednicer's format give one list around the section") {
    const std::vector<Point> section{{1, 0}, {0.5, 0.06}, {0.1, 0.05}, {0, 0}, {0.1, -0.03}, {0.5, -0.02}, {1, 0}};
    for (const std::string title : {"NACA 2412\n", "NACA 63 215 AIRFOIL\n", "20-32C AIRFOIL\n", "E387\n", ""}) {
        INFO(title);
        CHECK(same_points(WithFile(title + " 1.0 0.0\n .5 .06\n .1 .05\n 0 0\n .1 -.03\n .5 -.02\n 1.0 0.0\n").points(),
                          section));
        CHECK(same_points(
            WithFile(title + " 4. 4.\n\n 0 0\n .1 .05\n .5 .06\n 1 0\n\n 0 0\n .1 -.03\n .5 -.02\n 1 0\n").points(),
            section));
    }
    // A first point that only happens to count the others stays.
    CHECK(WithFile("3 3\n0 0\n1 0\n2 0\n0 1\n1 1\n2 1\n").points().size() == 7);
    CHECK_THROWS_WITH(WithFile("NA 3\n1 2\n").points(), says("f:1: x is 'NA'"));
}

TEST_CASE("oscilloscopes' exports") {
    const std::string rows = "-2e-3,0.1\n-1e-3,0.25\n0,0.4\n1e-3,0.15\n";
    const std::map<std::string, std::string> exports{
        {"notes beside the data",
         "Record Length,4,,-0.002,0.10,\nSample "
         "Interval,0.001,,-0.001,0.25,\n,,,0.000,0.40,\nSource,CH1,,0.001,0.15,\n"},
        {"notes beside the data, with tabs",
         "Record Length\t4\t\t-0.002\t0.10\nSource\tCH1\t\t-0.001\t0.25\n\t\t\t0\t0.4\n\t\t\t0.001\t0.15\n"},
        {"notes with numbers above", "Scope,1234,Waveform\nSegments,1,SegmentSize,4\n#1,1 Jan,0\nTime,Ampl\n" + rows},
        {"numbered channels", "x-axis,1\nsecond,Volt\n" + rows},
        {"a block of settings", "Model,A1\nRecord Length,4\nVertical Scale,0.5\n,\nTIME,CH1\n" + rows},
        {"start and increment", "X,CH1,Start,Increment,\nSequence,Volt,-7e-3,1e-3\n5,0.1,\n6,0.25,\n7,0.4,\n8,0.15,\n"},
        {"times in the heading", "CH1V,t0 =-2e-3s, tInc = 1e-3,\n0.1,,\n0.25,,\n0.4,,\n0.15,,\n"},
        {"milliseconds and millivolts", "Time,Channel A\n(ms),(mV)\n\n-2,100\n-1,250\n0,400\n1,150\n"}};
    for (const auto& [name, text] : exports) {
        INFO(name);
        WithFile file(text);
        CHECK(same_points(file.samples(R"("scale": 1)", in_si), trace));
        CHECK(file.warnings.empty());
    }
    WithFile two("CH1,CH2,Start,Increment,\nVolt,Volt,-2e-3,1e-3\n0.1,5,\n0.25,5,\n0.4,5.1,\n0.15,5,\n");
    CHECK(same_points(two.samples(), trace));
    CHECK(contains(two.warnings, R"(2 'CH2 (Volt)', of which number 1 was read; "columns")"));
    CHECK(same_points(two.samples(R"("columns": ["ch2"], "scale": 2)"),
                      {{-0.002, 10}, {-0.001, 10}, {0, 10.2}, {0.001, 10}}));
    CHECK(two.warnings.empty());
    two.samples(R"("columns": 1)", in_si);
    CHECK(contains(two.warnings, R"(give the "scale" from volts)"));
    CHECK_THROWS_WITH(WithFile("Record Length,5\nTIME,CH1\n" + rows).samples(), says("the file is cut off"));
}

TEST_CASE("numbered samples keep their times when rows are removed") {
    WithFile thinned("X,CH1,Start,Increment\nSequence,Volt,-1,0.5\n2,7\n4,8\n\n8,9\n");
    CHECK(same_points(thinned.samples(), {{0, 7}, {1, 8}, {3, 9}}));
    CHECK(thinned.warnings.empty());
}

TEST_CASE("columns are chosen by name or by number, and an ambiguous file shows them") {
    WithFile file("Time (s),CH1,CH2\n0,1,5\n1,2,6\n");
    CHECK_THROWS_WITH(file.samples(), says("there are 3 columns: 1 'Time (s)', 2 'CH1' and 3 'CH2'"));
    CHECK_THROWS_WITH(file.samples(), says(R"("columns": [1, 2])"));
    for (const char* columns : {"[1, 3]", R"(["time", "CH2"])", R"j(["Time (s)", 3])j", R"("CH2")"}) {
        CHECK(same_points(file.samples(std::string(R"("columns": )") + columns), {{0, 5}, {1, 6}}));
    }
    CHECK(same_points(file.samples(R"("columns": 2, "sample_rate": 4)"), {{0, 1}, {0.25, 2}}));
    CHECK(same_points(file.points(R"("columns": [3, 2], "scale": 10)"), {{50, 10}, {60, 20}}));
    CHECK_THROWS_WITH(file.samples(R"("columns": [1, 4])"), says("asks for number 4, but there are 3 columns"));
    CHECK_THROWS_WITH(file.samples(R"("columns": "CH3")"), says("asks for 'CH3'"));
    CHECK_THROWS_WITH(file.samples(R"("columns": 1)"), says("column 1 is taken twice"));
    CHECK_THROWS_WITH(file.samples(R"("columns": 0)"), says("by its number from 1"));
    CHECK_THROWS_WITH(file.points(R"("columns": 1)"), says("give one for each of x and y"));

    CHECK(same_points(WithFile("Mic 1\n0.5\n0.25\n").samples(R"("sample_rate": 2)"), {{0, 0.5}, {0.5, 0.25}}));
    CHECK_THROWS_WITH(WithFile("0.5\n0.25\n").samples(), says(R"("sample_rate")"));
    // Two channels of counts, or one with decimal commas?
    CHECK_THROWS_WITH(WithFile("12,15\n13,17\n").samples(R"("sample_rate": 2)"), says("there are 2 columns"));
    // A hole in one column must not make the others the points.
    CHECK_THROWS_WITH(WithFile("a,1,2,3\nb,,2,3\nc,1,2,4\n").points(), says("there are 4 columns"));
}

TEST_CASE("a sample that is missing from values alone does not shift the others in silence") {
    const std::string rate = R"("sample_rate": 2)";
    for (const char* first : {"n/a", "-", "\uff10.5"}) {
        CHECK_THROWS_WITH(WithFile(fmt::format("p\n{}\n1\n2\n", first)).samples(rate), says("f:2: value is"));
    }
    for (const auto& [text, doubt] : {std::pair{"p\n1\n2\n\n4\n", "no sample on line 4"},
                                      {"p\n\n2\n3\n", "no sample on line 2"},
                                      {"\n2\n3\n", "no sample on line 1"},
                                      {"\"\"\n2\n3\n", "no sample on line 1"},
                                      {"# p\n\n2\n3\n", "no sample on line 2"},
                                      {"q,p\n,\n7,2\n7,3\n", "no sample on line 2"},
                                      {"p\noverload\n2\n3\n", "'overload' on line 2"},
                                      {"about 0.5\n2\n3\n", "on line 1"}}) {
        WithFile file(text);
        file.samples(rate);
        CHECK(contains(file.warnings, doubt));
    }
    for (const char* text : {"p\n\n1\n\n2\n\n3\n", "1\n\n2\n\n3\n", "# title\n\n# p\n1\n2\n3\n\n", "p\n[Pa]\n1\n2\n3\n",
                             "Microphone 2\n1\n2\n3\n"}) {
        WithFile whole(text);
        CHECK(whole.samples(rate).size() == 3);
        CHECK(whole.warnings.empty());
    }

    const std::string clock = "CH1,t0 = 0s,tInc = 0.5\n";
    CHECK_THROWS_WITH(WithFile(clock + "n/a,,\n2,,\n3,,\n").samples(), says("f:2: value is 'n/a'"));
    WithFile scope(clock + ",,\n2,,\n3,,\n");
    scope.samples();
    CHECK(contains(scope.warnings, "no sample on line 2"));
    WithFile clipped(clock + "overload,,\n2,,\n3,,\n");
    clipped.samples();
    CHECK(contains(clipped.warnings, "'overload' on line 2"));
}

TEST_CASE("units in headings are converted in SI, and warned of otherwise") {
    for (const char* headings : {"y (mm),x [cm]\n", "y_mm,x_cm\n", "y \uff08mm\uff09,x \uff08cm\uff09\n",
                                 "y/mm,x in cm\n", "y,x\nmm,cm\n", "y,x\n# (mm),(cm)\n"}) {
        INFO(headings);
        WithFile file(std::string(headings) + "2000,100\n");
        CHECK(same_points(file.points("", in_si), {{1, 2}}));
        CHECK(file.warnings.empty());
        CHECK(same_points(file.points(), {{100, 2000}}));
        CHECK(contains(file.warnings, "no unit is converted"));
    }
    CHECK(same_points(WithFile("t (µs) p (mPa)\n0 1\n2 3\n").samples("", in_si), {{0, 1e-3}, {2e-6, 3e-3}}));
    CHECK(same_points(WithFile("t (s);p (MPa)\n0;1\n2;3\n").samples("", in_si), {{0, 1e6}, {2, 3e6}}));
    for (const auto& [headings, doubt] : {std::pair{"x (px),y", "not known"}, {"x (ms),y", "which is a time"}}) {
        WithFile file(std::string(headings) + "\n1,2\n");
        CHECK(same_points(file.points("", in_si), {{1, 2}}));
        CHECK(contains(file.warnings, doubt));
    }
    WithFile twice("x (mm),y (mm)\n1,2\n");
    twice.points(R"("scale": 0.001)", in_si);
    CHECK(contains(twice.warnings, "converted already"));
}

TEST_CASE("radii come from a column beside the centres") {
    const auto discs = [](const std::string& keys) {
        return lit + R"(, "scatterers": [{"type": "cylinder-array", "centres": "f")" + keys + "}]";
    };
    WithFile file("x (mm),y (mm),r (mm),d\n0,0,100,0.2\n1000,0,300,0.6\n");
    for (const char* keys :
         {"", R"(, "radius": {"file": "f"})", R"(, "radius": {"file": "f", "columns": "d", "scale": 0.5})"}) {
        const std::vector<PlacedBody> bodies = file.read(discs(keys), in_si).bodies;
        CHECK(same_points({{bodies.at(0).radius, bodies.at(1).radius}, bodies[1].placement.centre},
                          {{0.1, 0.3}, {1, 0}}));
    }
    CHECK_THROWS_WITH(WithFile("x,y\n0,0\n").read(discs("")), says("radius: is missing"));
    CHECK_THROWS_WITH(WithFile("x,y,radius\n0,0,1\n5,0,-1\n").read(discs("")), says("f:3: -1 is not allowed"));
}

TEST_CASE("a matrix is a grid with a row for each y") {
    const auto is_right = [](const SpaceFunction& f) { return std::abs(value_at(f, {1.5, 0.5}) - 7.0625) < 1e-12; };
    const auto bare = [](double /*y*/) { return ""; };
    CHECK(is_right(WithFile(matrix_text(',', bare)).field()));
    CHECK(is_right(WithFile("# field\n" + matrix_text(' ', bare)).field()));
    const std::string beside = matrix_text(',', [](double y) { return fmt::format("{},", y); });
    CHECK(is_right(WithFile(",-2,-1,0,1,2\n" + beside).field()));
    CHECK(is_right(WithFile("y\\x,-2,-1,0,1,2\n" + beside).field()));
    WithFile numbered(",0,1,2,3,4\n" +
                      matrix_text(',', [](double y) { return fmt::format("{:.0f},", 1.5 * y + 1.5); }));
    CHECK_THROWS_WITH(numbered.field(), says("count from 0"));
    CHECK(is_right(numbered.field(R"("x": [-2, 2], "y": [-1, 1])")));

    const SpaceFunction flipped = WithFile(matrix_text(';', bare)).field(R"("x": [-1, 1], "y": [1, -1])");
    CHECK(std::abs(value_at(flipped, {0.75, -0.5}) - 7.0625) < 1e-12);
    CHECK_THROWS_WITH(WithFile("0,-2,-1,0,1,2\n" + beside).field(), says("looks like coordinates"));
    CHECK_THROWS_WITH(WithFile("n/a,-2,-1,0,1,2\n" + beside).field(), says("f:1: a value is 'n/a'"));
    CHECK_THROWS_WITH(WithFile(",-2,7,0,1,2\n" + beside).field(), says("f:1: this row lacks its first number"));
    CHECK_THROWS_WITH(WithFile("a,b,c,d,e\n" + matrix_text(',', bare)).field(), says("1 'a'"));
    CHECK_THROWS_WITH(WithFile(matrix_text(',', bare) + "1,2,3,4\n").field(), says("f:5: this row has 4 values"));
}

TEST_CASE("an empty row or column does not shrink a matrix in silence") {
    const std::string placed = R"("x": [0, 1], "y": [0, 1])";
    for (const auto& [text, doubt] : {std::pair{"1,5,\n3,4,\n", "read as 2 columns"},
                                      {"1\t5\t\n3\t4\t\n", "read as 2 columns"},
                                      {",\n1,5\n3,4\n", "no values on line 1"},
                                      {"1,5\n,\n3,4\n", "no values on line 2"},
                                      {"1,5\n3,4\n,\n", "no values on line 3"},
                                      {"1 5\n\n3 4\n2 9\n", "no values on line 2"}}) {
        WithFile file(text);
        file.field(placed);
        CHECK(contains(file.warnings, doubt));
    }
    for (const char* text : {"title\n\n1,5\n3,4\n2,9\n\n", "1 5 \n\n3 4 \n\n2 9 \n"}) {
        WithFile whole(text);
        whole.field(placed);
        CHECK(whole.warnings.empty());
    }
}

}  // namespace gemsem::test
