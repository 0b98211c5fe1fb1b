/** Exact numbers, monomials and sparse matrices, which models and certificates share. */
@Internal
@NullMarked
package io.ximax.model.algebra;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
