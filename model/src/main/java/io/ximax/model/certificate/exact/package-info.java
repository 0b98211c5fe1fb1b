/**
 * Exact matrices and matrix polynomials, and the check that one is positive definite on a box. It
 * knows nothing of systems or files. Floating point only proposes here, and integers decide.
 */
@Internal
@NullMarked
package io.ximax.model.certificate.exact;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
