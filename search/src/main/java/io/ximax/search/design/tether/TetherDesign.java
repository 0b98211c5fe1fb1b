package io.ximax.search.design.tether;

import io.ximax.model.tether.Response;

/**
 * A gain α with its response.
 *
 * @param alpha the gain
 * @param response what the station does under it
 * @param feasible whether the station settles within the horizon and the cable holds
 */
public record TetherDesign(double alpha, Response response, boolean feasible) {}
