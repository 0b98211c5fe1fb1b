package io.ximax.model.declared;

import java.util.List;

/**
 * The neutral modes that were set aside before a model was analyzed.
 *
 * @param conserved true if they are conserved sums, whose left eigenvectors let the removed states
 *     be eliminated. False if each remaining state is measured against the removed ones
 * @param states the names of all the states before
 * @param removed those that went, one for each mode
 * @param eigenvalues the real and the imaginary part of each mode
 * @param vectors for each removed state the eigenvector over all states, which is 1 there
 */
public record Reduction(
    boolean conserved,
    List<String> states,
    List<String> removed,
    double[][] eigenvalues,
    double[][] vectors) {}
