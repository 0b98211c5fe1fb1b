/**
 * The full criterion with uncertain parameters or cones, and worst cases. Floating point looks for
 * cells and for unstable values, and each is kept only once the exact check has confirmed it.
 */
@Internal
@NullMarked
package io.ximax.model.robust;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
