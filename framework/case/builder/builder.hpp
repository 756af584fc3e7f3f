// The steps from the values of a case to its Case. Each notes its mistakes, and works with what is sound.
#pragma once

#include "case/builder/components.hpp"

namespace gemsem {

/// Makes the scatterers, once for each copy of a layout. It leaves out those that have mistakes.
std::vector<PlacedBody> build_bodies(const Value& root, PluginMaker& maker, Reading& reading);

std::optional<Ground> build_ground(const Value& root);

/// The waves under `incident`, be it a list or one object.
std::span<const Value> incident_values(const Value& root);
/// A wave's `signal`, or its `pressure` if that varies in time. Null if the wave is only harmonic.
const Value* time_signal(const Value& wave);
/// One for each of incident_values.
std::vector<Incident> build_incident(const Value& root, Reading& reading);

/// It needs the bodies, whose density turns a pressure into a rate.
std::optional<InitialData> build_initial(const Value& root, const Case& problem, Reading& reading);

/// Sets the stages that the case asks for, and the default plugins.
void build_stages(const Value& root, PluginMaker& maker, Case& problem, Reading& reading);

/// Sets the grid, and settles which fields are given on it. It needs the bodies, the stages and the incident wave.
void build_grid(const Value& root, Case& problem, Reading& reading);

/// For Probes::wav. It needs the probes.
bool saves_sound(const Value& root, const Case& problem, Reading& reading);

/// Refuses a stage without what it needs, and what no stage reads.
void check_needs(const Value& root, Reading& reading);

/// Refuses a line source where it cannot stand, and a probe on it.
void check_sources(const Value& root, const Case& problem, Reading& reading);

/// Refuses what lies below the ground, and bodies that touch it but cannot stand on it.
void check_ground(const Value& root, const Case& problem, Reading& reading);

/// Refuses initial data and signals that are not finite, and warns of samples that are too coarse.
void check_functions(const Value& root, const Case& problem, Reading& reading);

}  // namespace gemsem
