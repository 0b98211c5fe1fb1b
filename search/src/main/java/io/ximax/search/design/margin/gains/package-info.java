/**
 * The free gains of a margin problem: their space, their derivatives, stabilizing them, and
 * rounding them.
 */
@Internal
@NullMarked
package io.ximax.search.design.margin.gains;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
