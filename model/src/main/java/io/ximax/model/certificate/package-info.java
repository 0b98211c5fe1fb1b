/**
 * Stability certificates and their exact verification. This package shares no numerics with the
 * rest of ximax, so that a fault in the analysis or the search cannot vouch for itself.
 */
@NullMarked
package io.ximax.model.certificate;

import org.jspecify.annotations.NullMarked;
