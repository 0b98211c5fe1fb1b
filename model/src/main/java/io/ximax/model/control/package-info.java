/** Linear control design: the Riccati equation, input-output systems and the parabola tracker. */
@NullMarked
package io.ximax.model.control;

import org.jspecify.annotations.NullMarked;
