package io.ximax.model.boom;

import org.ejml.data.DMatrixRMaj;

/**
 * A state feedback of the boom's controlled modes.
 *
 * @param gain K
 * @param spillover the spectral norm of B_s K
 * @param decayRate that of the controlled loop
 */
public record Regulator(DMatrixRMaj gain, double spillover, double decayRate) {}
