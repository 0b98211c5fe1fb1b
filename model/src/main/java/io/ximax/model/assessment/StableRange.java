package io.ximax.model.assessment;

/**
 * The magnitudes of ξ around the nominal one that are stable at the required decay rate. Each end
 * is a boundary, rounded outwards, or is 0 or the coupling's limit.
 */
public record StableRange(double from, double to) {}
