package io.ximax.search.design.boom;

import io.ximax.model.boom.Regulator;
import java.util.Map;

/**
 * LQR weights with the regulator that they give.
 *
 * @param weights the diagonal of Q_c as Qc1, Qc2 and so on, then each mode's R_s as Rs1, Rs2
 * @param regulator the gain, with its spillover and decay rate
 * @param feasible whether the decay rate is the required one or more
 */
public record BoomDesign(Map<String, Double> weights, Regulator regulator, boolean feasible) {}
