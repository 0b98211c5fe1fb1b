/** Quadratic Lyapunov functions, and how far along ξ their inequality holds. */
@Internal
@NullMarked
package io.ximax.model.lyapunov;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
