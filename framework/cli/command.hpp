// A command of the program. To add one, write a function that returns it and list that in main.cpp; its help and its
// shell completion follow.
#pragma once

#include <filesystem>
#include <map>
#include <span>
#include <string>
#include <vector>

namespace gemsem::cli {

enum class Status { done = 0, failed = 1, bad_input = 2, unconverged = 3 };

struct Option {
    std::string name;   ///< without its dashes
    std::string value;  ///< what the help calls it; empty for a switch
    std::string help;
    bool repeatable = false;
};

/// What the user typed after the command's name.
struct Invocation {
    std::vector<std::string> operands;
    std::map<std::string, std::vector<std::string>> options;

    bool has(const std::string& option) const { return options.contains(option); }
    /// In the order given.
    std::vector<std::string> values(const std::string& option) const {
        return has(option) ? options.at(option) : std::vector<std::string>();
    }
};

struct Command {
    std::string name;
    std::vector<std::string> operands;  ///< "CASE"; one that may be left out is in brackets
    std::string summary;
    std::vector<Option> options;
    /// May throw: an InputError gives the status 2, and anything else 1.
    Status (*run)(const Invocation&) = nullptr;
};

/// Throws InputError. With --help among the words, the operands are not checked.
Invocation parse_invocation(const Command& command, const std::vector<std::string>& words);

std::string command_help(const Command& command);
std::string program_help(std::span<const Command> commands);

Command run_command();
Command check_command();
Command report_command();
Command plugins_command();
Command schema_command();
Command new_plugin_command();
Command check_plugin_command();

}  // namespace gemsem::cli
