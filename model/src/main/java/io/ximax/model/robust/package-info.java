/**
 * Uncertain parameters, cones and independent links. Floating point looks for Lyapunov functions
 * and for worst cases, and each is kept only once the exact check has confirmed it.
 */
@Internal
@NullMarked
package io.ximax.model.robust;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
