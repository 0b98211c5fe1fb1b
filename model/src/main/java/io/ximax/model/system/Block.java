package io.ximax.model.system;

import io.ximax.model.Internal;
import io.ximax.model.linalg.MatrixPolynomial;

/** Block (row, column) of a matrix over the subsystems, as a polynomial in the coupling. */
@Internal
public record Block(int row, int column, MatrixPolynomial value) {}
