/**
 * Stability certificates: the kinds of evidence, what each claims, and its exact verification. This
 * package and those below it share no numerics with the rest of ximax, so that a fault in the
 * analysis or the search cannot vouch for itself.
 */
@NullMarked
package io.ximax.model.certificate;

import org.jspecify.annotations.NullMarked;
