#include "cli/command.hpp"

#include <fmt/format.h>

#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>

#include "gemsem/errors.hpp"

namespace gemsem::cli {
namespace {

namespace po = boost::program_options;

std::string synopsis(const Command& command) {
    std::string text = command.name;
    for (const std::string& operand : command.operands) text += " " + operand;
    return text;
}

[[noreturn]] void refuse(const Command& command, std::string_view cause) {
    throw InputError(fmt::format("{}\nUsage: gemsem {} [OPTION]...   (`gemsem {} --help` lists the options)", cause,
                                 synopsis(command), command.name));
}

std::vector<po::option> split_words(const Command& command, const std::vector<std::string>& words) {
    po::options_description known;
    known.add_options()("help,h", "");
    for (const Option& option : command.options) {
        known.add_options()(option.name.c_str(), new po::untyped_value(option.value.empty()));
    }
    // An abbreviation that works today could become ambiguous in a later release.
    const int style = po::command_line_style::unix_style & ~po::command_line_style::allow_guessing;
    try {
        return po::command_line_parser(words).options(known).style(style).run().options;
    } catch (const po::error& error) {
        refuse(command, error.what());
    }
}

void check_options(const Command& command, const Invocation& invocation) {
    for (const Option& option : command.options) {
        const std::vector<std::string> values = invocation.values(option.name);
        if (values.size() > 1 && !option.repeatable) refuse(command, "--" + option.name + " is given twice");
        for (const std::string& value : values) {
            if (value.empty() || value.starts_with("--")) {
                refuse(command, "--" + option.name + " needs " + option.value);
            }
        }
    }
}

void check_operands(const Command& command, const std::vector<std::string>& given) {
    const std::vector<std::string>& wanted = command.operands;
    if (given.size() > wanted.size()) refuse(command, "unexpected argument '" + given[wanted.size()] + "'");
    if (given.size() < wanted.size() && !wanted[given.size()].starts_with('[')) {
        refuse(command, wanted[given.size()] + " is missing");
    }
}

}  // namespace

Invocation parse_invocation(const Command& command, const std::vector<std::string>& words) {
    Invocation invocation;
    for (const po::option& word : split_words(command, words)) {
        auto& list = word.string_key.empty() ? invocation.operands : invocation.options[word.string_key];
        list.insert(list.end(), word.value.begin(), word.value.end());
    }
    if (invocation.has("help")) return invocation;
    check_options(command, invocation);
    check_operands(command, invocation.operands);
    return invocation;
}

std::string command_help(const Command& command) {
    std::string text =
        fmt::format("Usage: gemsem {} [OPTION]...\n\n{}.\n\nOptions:\n", synopsis(command), command.summary);
    for (const Option& option : command.options) {
        text += fmt::format("  --{:<18}{}{}\n", option.name + " " + option.value, option.help,
                            option.repeatable ? "; may be repeated" : "");
    }
    return text + fmt::format("  --{:<18}{}\n", "help", "show this text");
}

std::string program_help(std::span<const Command> commands) {
    std::string text =
        "gemsem computes two-dimensional sound scattering in the time domain.\n\n"
        "Usage: gemsem COMMAND [OPTION]...\n"
        "       gemsem COMMAND --help\n"
        "       gemsem --version\n\n"
        "Commands:\n";
    for (const Command& command : commands) text += fmt::format("  {:<24}{}\n", synopsis(command), command.summary);
    return text +
           "\nExit status: 0 done; 1 failed; 2 bad command line or case; 3 results written, but a\n"
           "tolerance that the case states was missed or the resonance count is unconfirmed.\n";
}

}  // namespace gemsem::cli
