/** The Cholesky factorization of sparse matrices, and the dense kernels that it rests on. */
@Internal
@NullMarked
package io.ximax.sparse;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
