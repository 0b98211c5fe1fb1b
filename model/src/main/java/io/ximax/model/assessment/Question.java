package io.ximax.model.assessment;

import io.ximax.model.robust.RobustSystem;
import io.ximax.model.stability.WholeSystem;
import io.ximax.model.system.Model;
import java.util.function.Supplier;

/**
 * A model at fixed gains and a decay rate, with the work on it that all methods share. Each part of
 * that is done once.
 *
 * @param everyMargin whether a margin that ends before the nominal coupling gets a certificate too
 * @param worstCase as a local search finds it
 */
record Question(
    Model model,
    double[] gains,
    SizeGates gates,
    boolean everyMargin,
    Supplier<WholeSystem> whole,
    Supplier<Ceilings> ceilings,
    Supplier<RobustSystem> robust,
    Supplier<Finding<WorstCase>> worstCase) {}
